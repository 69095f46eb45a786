name: Release

# Builds the archives and the packages, and leaves them as artifacts of the run. It publishes nothing.
on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  # NativeAOT builds only for the system that it runs on.
  native:
    strategy:
      fail-fast: false
      matrix:
        include:
          # A program built on an older Linux runs on more of them.
          - { system: linux-x64, runner: ubuntu-22.04 }
          - { system: linux-arm64, runner: ubuntu-22.04-arm }
          - { system: osx-arm64, runner: macos-latest }
          - { system: win-x64, runner: windows-latest }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - run: bash .ci/archive ${{ matrix.system }}
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.system }}
          path: artifacts/release

  # The library, the portable tool, and the package that points each system to its own.
  packages:
    needs: native
    runs-on: ubuntu-22.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - run: dotnet pack -o artifacts/release -p:NativeTools="linux-x64 linux-arm64 osx-arm64 win-x64"
      - uses: actions/download-artifact@v4
        with:
          path: artifacts/release
          merge-multiple: true
      - uses: actions/upload-artifact@v4
        with:
          name: release
          path: artifacts/release
