name: Test

on: [push, pull_request]

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      # The package is on no public feed: add --source with the folder or the feed where you keep it.
      - run: dotnet tool install --global Coco6809.Cli --version {version}
      - run: coco test --junit report/junit.xml --coverage report/lcov.info --html report
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: report
          path: report
