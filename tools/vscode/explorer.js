"use strict";
// The tests of *.test.toml files in the Test Explorer.
const { execFile } = require("child_process");
const fs = require("fs/promises");
const os = require("os");
const path = require("path");
const vscode = require("vscode");
const { addLcov, readJUnit } = require("./reports");

const TEST_FILES = "**/*.test.toml";

/** @param {vscode.TestItem} item */
function placeOf(item) {
  const uri = /** @type {vscode.Uri} */ (item.uri);
  const folder = vscode.workspace.getWorkspaceFolder(uri);
  const cwd = folder?.uri.fsPath ?? path.dirname(uri.fsPath);
  return { uri, folder, cwd, file: `.${path.sep}${path.relative(cwd, uri.fsPath)}` };
}

/** @param {vscode.TestItemCollection} collection */
function itemsOf(collection) {
  return [...collection].map(([, item]) => item);
}

class Explorer {
  /** @param {() => import("./program").Program | undefined} program */
  constructor(program) {
    this.program = program;
    this.controller = vscode.tests.createTestController("coco", "Coco6809");
    this.discovery = Promise.resolve();
    this.controller.refreshHandler = () => this.discover();
    /** @type {WeakMap<vscode.FileCoverage, vscode.StatementCoverage[]>} */
    this.details = new WeakMap();
    const { Run, Debug, Coverage } = vscode.TestRunProfileKind;
    this.controller.createRunProfile("Run", Run, (request, token) => this.run(request, token, false), true);
    this.controller.createRunProfile("Debug", Debug, (request) => this.debug(request), true);
    this.controller.createRunProfile(
      "Coverage",
      Coverage,
      (request, token) => this.run(request, token, true),
      true,
    ).loadDetailedCoverage = async (_, file) => this.details.get(file) ?? [];
    this.watcher = vscode.workspace.createFileSystemWatcher(TEST_FILES);
    this.watcher.onDidCreate((uri) => this.list(uri));
    this.watcher.onDidChange((uri) => this.list(uri));
    this.watcher.onDidDelete((uri) => this.controller.items.delete(uri.toString()));
  }

  dispose() {
    this.watcher.dispose();
    this.controller.dispose();
  }

  discover() {
    return (this.discovery = this.listAll());
  }

  async listAll() {
    for (const uri of await vscode.workspace.findFiles(TEST_FILES, "**/node_modules/**")) {
      await this.list(uri);
    }
  }

  /**
   * Runs `coco test` on an item's file.
   * @param {vscode.TestItem} item
   * @param {string[]} options
   * @param {vscode.CancellationToken} [token]
   * @returns {Promise<{ output: string, errors: string }>}
   */
  coco(item, options, token) {
    const program = this.program();
    const { cwd, file } = placeOf(item);
    return new Promise((resolve) => {
      if (!program) {
        return resolve({ output: "", errors: "coco was not found" });
      }
      const args = [...program.args, "test", file, ...options];
      if (program.args.length > 0 && args.some((word) => /[&|<>^%"]/.test(word))) {
        return resolve({ output: "", errors: "a batch file cannot pass this name on; set coco.path to coco.exe" });
      }
      const child = execFile(program.command, args, { cwd, maxBuffer: 1 << 28 }, (failure, output, errors) =>
        resolve({ output, errors: errors || (failure && !output ? failure.message : "") }),
      );
      token?.onCancellationRequested(() => child.kill());
    });
  }

  /** @param {vscode.Uri} uri */
  async list(uri) {
    const id = uri.toString();
    const file = this.controller.items.get(id) ?? this.controller.createTestItem(id, path.basename(uri.fsPath), uri);
    this.controller.items.add(file);
    const { output, errors } = await this.coco(file, ["--list"]);
    const lines = (await fs.readFile(uri.fsPath, "utf8").catch(() => "")).split("\n");
    const names = new Set(output.split(/\r?\n/).flatMap((line) => /\.test\.toml:(.*)/.exec(line)?.[1] ?? []));
    const written = lines.map((line) => /^\s*name\s*=\s*["'](.*)["']/.exec(line)?.[1] ?? "");
    file.error = names.size === 0 ? errors : undefined;
    file.children.replace(
      [...names].map((name) => {
        const test = this.controller.createTestItem(`${id}:${name}`, name, uri);
        // Rows and the matrix add to the name that is written.
        const fitting = written.filter((each) => each && name.startsWith(each)).sort((a, b) => b.length - a.length);
        const line = written.indexOf(fitting[0]);
        test.range = line < 0 ? undefined : new vscode.Range(line, 0, line, 0);
        return test;
      }),
    );
  }

  /**
   * The tests that are asked for, by their files.
   * @param {vscode.TestRunRequest} request
   * @returns {[vscode.TestItem, vscode.TestItem[]][]}
   */
  chosen(request) {
    /** @param {readonly vscode.TestItem[] | undefined} list @param {vscode.TestItem} test */
    const has = (list, test) => list?.some((item) => item.id === test.id || item.id === test.parent?.id);
    return itemsOf(this.controller.items).flatMap((file) => {
      const tests = itemsOf(file.children).filter(
        (test) => (has(request.include, test) ?? true) && !has(request.exclude, test),
      );
      return tests.length > 0 ? [[file, tests]] : [];
    });
  }

  /**
   * @param {vscode.TestRunRequest} request
   * @param {vscode.CancellationToken} token
   * @param {boolean} covers
   */
  async run(request, token, covers) {
    await this.discovery;
    const run = this.controller.createTestRun(request);
    const scratch = await fs.mkdtemp(path.join(os.tmpdir(), "coco-tests-"));
    /** @type {import("./reports").Coverage} */
    const coverage = new Map();
    try {
      for (const [index, [file, tests]] of this.chosen(request).entries()) {
        if (token.isCancellationRequested) {
          break;
        }
        const [junit, lcov] = ["xml", "info"].map((ending) => path.join(scratch, `${index}.${ending}`));
        const filters = tests.length < file.children.size ? tests.map((test) => `--filter=.toml:${test.label}`) : [];
        tests.forEach((test) => run.started(test));
        const options = [...filters, "--junit", junit, ...(covers ? ["--coverage", lcov] : [])];
        const { output, errors } = await this.coco(file, options, token);
        run.appendOutput((errors + output).replace(/\r?\n/g, "\r\n"));
        const [xml, counts] = await Promise.all([junit, lcov].map((each) => fs.readFile(each, "utf8").catch(() => "")));
        report(run, tests, readJUnit(xml), token.isCancellationRequested ? undefined : errors);
        addLcov(coverage, counts, (source) => path.resolve(placeOf(file).cwd, source));
      }
      this.showCoverage(run, coverage);
    } finally {
      run.end();
      await fs.rm(scratch, { recursive: true, force: true });
    }
  }

  /**
   * @param {vscode.TestRun} run
   * @param {import("./reports").Coverage} coverage
   */
  showCoverage(run, coverage) {
    for (const [source, lines] of coverage) {
      const details = [...lines].map(([line, { count, branches }]) => {
        const taken = branches.map((times) => new vscode.BranchCoverage(times));
        return new vscode.StatementCoverage(count, new vscode.Position(line - 1, 0), taken);
      });
      const file = vscode.FileCoverage.fromDetails(vscode.Uri.file(source), details);
      this.details.set(file, details);
      run.addCoverage(file);
    }
  }

  /**
   * Debugs the first of the tests.
   * @param {vscode.TestRunRequest} request
   */
  async debug(request) {
    await this.discovery;
    const test = this.chosen(request)[0]?.[1][0];
    if (test) {
      const { folder, cwd, file } = placeOf(test);
      const launch = { type: "coco", request: "launch", name: test.label, cwd, test: `${file}:${test.label}` };
      await vscode.debug.startDebugging(folder, launch);
    }
  }
}

/**
 * @param {vscode.TestRun} run
 * @param {vscode.TestItem[]} tests
 * @param {ReturnType<typeof readJUnit>} results
 * @param {string | undefined} errors Why a test has no result, unless the run was cancelled.
 */
function report(run, tests, results, errors) {
  const byName = new Map(results.map((result) => [result.name, result]));
  for (const test of tests) {
    const result = byName.get(test.label);
    if (!result && errors !== undefined) {
      run.errored(test, new vscode.TestMessage(errors || "coco gave no result for this test"));
    } else if (!result || result.skipped) {
      run.skipped(test);
    } else if (result.failure === undefined) {
      run.passed(test, result.milliseconds);
    } else {
      const message = new vscode.TestMessage(result.failure);
      message.location = new vscode.Location(placeOf(test).uri, new vscode.Position(Math.max(result.line - 1, 0), 0));
      run.failed(test, message, result.milliseconds);
    }
  }
}

module.exports = { Explorer };
