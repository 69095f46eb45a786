"use strict";
// The parts of the extension that need no editor. COCO names the program.
const assert = require("node:assert/strict");
const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { test } = require("node:test");
const { findProgram } = require("../program");
const { addLcov, readJUnit } = require("../reports");

function folderWith(t, files) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "coco-extension-"));
  t.after(() => fs.rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }
  return folder;
}

test("coco is found by its path, on the PATH and among the .NET tools", (t) => {
  const folder = folderWith(t, { "bin/coco": "", ".dotnet/tools/coco": "" });
  const find = (name, env) => findProgram(name, env, "linux")?.command;
  assert.equal(find("coco", { PATH: `/nowhere:${folder}/bin` }), `${folder}/bin/coco`);
  assert.equal(find("~/bin/coco", { HOME: folder }), `${folder}/bin/coco`);
  assert.equal(find("coco", { HOME: folder }), `${folder}/.dotnet/tools/coco`);
  assert.equal(find("coco", { PATH: folder }), undefined);
});

test("a Windows shim leads to its program, or else to the shell", (t) => {
  const shim = '@echo off\r\n"%~dp0.store\\x\\coco.exe" %*\r\n';
  const folder = folderWith(t, { "coco.cmd": shim, ".store/x/coco.exe": "", "own.bat": "dotnet coco.dll %*" });
  const find = (name) => findProgram(name, { PATH: `C:\\nowhere;${folder}` }, "win32");
  assert.deepEqual(find("coco"), { command: `${folder}/.store/x/coco.exe`, args: [] });
  assert.deepEqual(find("own"), { command: "cmd.exe", args: ["/d", "/c", "call", `${folder}/own.bat`] });
});

test("the reports of coco test are read", (t) => {
  const cwd = folderWith(t, {
    "p.asm": " section code\n export __start\n__start ldb #1\n beq __start\n os9 6\n endsection\n",
    "p.test.toml": 'build = ["p.asm"]\n[[test]]\nname = "a <b> & é"\nstatus = 1\n[[test]]\nname = "bad"\nstatus = 2\n',
  });
  spawnSync(process.env.COCO, ["test", "--junit", "r.xml", "--coverage", "r.info"], { cwd });
  const [good, bad] = readJUnit(fs.readFileSync(path.join(cwd, "r.xml"), "utf8"));
  assert.deepEqual([good.name, good.failure, bad.name], ["a <b> & é", undefined, "bad"]);
  assert.match(bad.failure, /2/);
  const coverage = new Map();
  addLcov(coverage, fs.readFileSync(path.join(cwd, "r.info"), "utf8"), (file) => path.basename(file));
  assert.deepEqual(coverage.get("p.asm").get(4), { count: 2, branches: [0, 2] });
});
