"use strict";
// Drives `coco lsp` with the protocol's own library. COCO names the program.
const assert = require("node:assert/strict");
const { spawn } = require("node:child_process");
const { once } = require("node:events");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { test } = require("node:test");
const { pathToFileURL } = require("node:url");
const lsp = require("vscode-languageserver-protocol/node");

/** Starts a server on a folder of those files, and opens the first. */
async function serve(t, files) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "coco é#-"));
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }
  const child = spawn(process.env.COCO, ["lsp", "--stdio"], { stdio: ["pipe", "pipe", "inherit"] });
  const connection = lsp.createProtocolConnection(child.stdout, child.stdin);
  t.after(() => {
    connection.dispose();
    child.kill();
    fs.rmSync(folder, { recursive: true });
  });
  const uri = (name) => pathToFileURL(path.join(folder, name)).href;
  const nameOf = (of) => decodeURIComponent(of).slice(decodeURIComponent(uri("")).length + 1);
  const [first] = Object.keys(files);
  const textDocument = { uri: uri(first) };
  const shown = {};
  let waiting,
    version = 1;
  connection.onNotification(lsp.PublishDiagnosticsNotification.type, (said) => {
    shown[nameOf(said.uri)] = said.diagnostics;
    if (said.uri === textDocument.uri && said.version === version) waiting(said.diagnostics);
  });
  connection.listen();
  const told = (method, params) =>
    new Promise((resolve) => ((waiting = resolve), connection.sendNotification(method, params)));
  const ask = (method, params) => connection.sendRequest(`textDocument/${method}`, { textDocument, ...params });
  const whole = { start: { line: 0, character: 0 }, end: { line: 9999, character: 0 } };
  const apply = (edit) =>
    Object.fromEntries(
      Object.entries(edit.changes).map(([of, edits]) => {
        const lines = files[nameOf(of)].split(/(?<=\n|\r(?!\n))/);
        for (const { range, newText } of [...edits].reverse()) {
          const line = lines[range.start.line];
          lines[range.start.line] = line.slice(0, range.start.character) + newText + line.slice(range.end.character);
        }
        return [nameOf(of), lines.join("")];
      }),
    );
  await connection.sendRequest(lsp.InitializeRequest.type, { processId: null, rootUri: uri(""), capabilities: {} });
  await connection.sendNotification(lsp.InitializedNotification.type, {});
  await told("textDocument/didOpen", {
    textDocument: { ...textDocument, languageId: "asm6809", version, text: files[first] },
  });
  const at = (method, line, character, more) => ask(method, { position: { line, character }, ...more });
  return {
    child,
    connection,
    shown,
    ask,
    at,
    whole,
    apply,
    change: (text, range) =>
      told("textDocument/didChange", {
        textDocument: { ...textDocument, version: ++version },
        contentChanges: [{ text, range }],
      }),
    places: (found) => found.map((each) => `${nameOf(each.uri)}:${each.range.start.line}`),
    hover: async (line, character) => (await at("hover", line, character)).contents.value,
    rename: async (line, character, newName) => apply(await at("rename", line, character, { newName })),
  };
}

const range = (line, from, to) => ({ start: { line, character: from }, end: { line, character: to } });
const project = {
  "main.asm": " use os9.d\n section code\n export __start\n import twice\n__start ldb #21\n lbsr twice\n os9 F$Exit\n",
  "lib/twice.asm": " section code\n export twice\n* Doubles B.\ntwice aslb\n rts\n",
  "coco.toml": 'build = ["main.asm", "lib/twice.asm"]\n',
};

for (const end of ["\n", "\r\n", "\r"]) {
  test(`positions with tabs, other scripts and ${JSON.stringify(end)}`, async (t) => {
    const server = await serve(t, { "p.asm": ["\torg\t0 😀", "größe\tequ\t1", "\tlda\t#größe+nope", ""].join(end) });
    assert.deepEqual(server.shown["p.asm"][0].range, range(2, 12, 16));
    assert.deepEqual(server.places(await server.at("definition", 2, 7)), ["p.asm:1"]);
    assert.deepEqual(await server.change("2", range(2, 12, 16)), []);
  });
}

test("a project is linked, navigated and renamed across its files", async (t) => {
  const server = await serve(t, project);
  assert.deepEqual(server.places(await server.at("references", 5, 7, { context: { includeDeclaration: false } })), [
    "lib/twice.asm:1",
    "main.asm:3",
    "main.asm:5",
  ]);
  assert.match(await server.hover(5, 7), /Doubles B[^]*stack: 0 bytes; 7 cycles/);
  assert.match(await server.hover(6, 7), /inputs: +B = status/);
  assert.match(await server.hover(4, 9), /C6 15\n2 cycles[^]*N Z V/);
  assert.deepEqual(
    (await server.ask("documentSymbol")).map((each) => each.name),
    ["__start"],
  );
  assert.equal((await server.connection.sendRequest("workspace/symbol", { query: "twc" }))[0].name, "twice");
  assert.equal((await server.at("documentHighlight", 5, 7)).length, 2);
  assert.deepEqual(
    (await server.ask("inlayHint", { range: server.whole })).map((each) => each.label),
    ["2~", "9~", "20~"],
  );
  assert.deepEqual(await server.rename(5, 7, "dbl"), {
    "main.asm": project["main.asm"].replaceAll("twice", "dbl"),
    "lib/twice.asm": project["lib/twice.asm"].replaceAll("twice", "dbl"),
  });
  const [unlinked] = await server.change(project["main.asm"].replaceAll("twice", "thrice"));
  assert.deepEqual([unlinked.range.start.line, unlinked.severity], [5, 1]);
});

test("with no project, an import leads to the source that exports it", async (t) => {
  const { "coco.toml": _, ...files } = project;
  const server = await serve(t, files);
  assert.deepEqual(server.shown["main.asm"], []);
  assert.deepEqual(server.places(await server.at("definition", 5, 7)), ["lib/twice.asm:3"]);
});

test("rename reaches includers, macros and skipped lines, but no comment or string", async (t) => {
  const marked = {
    "defs.inc": "§ equ base+1 the size\n",
    "a.asm":
      "base equ 1\n org 0\n use defs.inc\nnever macro\n lda #§ size\n endm\n ifne 0\n ldb #§+'s\n fcc /size/\n rts size\n endc\n fcb §\n",
    "b.asm": "base equ 2\n org 0\n use defs.inc\n fdb §,§\n",
    "other.asm": " org 0\nsize fdb size\n",
  };
  const spelled = (name) =>
    Object.fromEntries(Object.entries(marked).map(([file, text]) => [file, text.replaceAll("§", name)]));
  const server = await serve(t, spelled("size"));
  assert.deepEqual(server.shown["defs.inc"], []);
  const { "other.asm": _, ...expected } = spelled("n");
  assert.deepEqual(await server.rename(0, 1, "n"), expected);
  await assert.rejects(server.rename(0, 1, "base"), /already in use/);
  await assert.rejects(server.rename(0, 1, "1 x"), /not a valid name/);
});

test("rename keeps a local label to its scope, and refuses to change the bytes", async (t) => {
  const text = " org 0\nl@ bra l@\n\nl@ bra l@\nn equ 1\n lda n,x\n rts\n";
  const server = await serve(t, { "p.asm": text });
  assert.deepEqual(await server.rename(1, 0, "m@"), { "p.asm": text.replace("l@ bra l@", "m@ bra m@") });
  await assert.rejects(server.rename(4, 0, "b"), /would change/);
});

test("completion goes by the field", async (t) => {
  const server = await serve(t, { "p.asm": "two macro\n nop\n nop\n endm\n org 0\ngo two\n ld\n bra g a note\n" });
  const labels = async (line, character) =>
    (await server.at("completion", line, character)).items.map((each) => each.label);
  const operations = await labels(6, 3);
  assert.deepEqual(
    ["lda", "fcb", "two", "go", "ldq"].map((each) => operations.includes(each)),
    [true, true, true, false, false],
  );
  assert.ok((await labels(7, 6)).includes("go"));
  assert.deepEqual(await labels(7, 11), []);
  assert.match(await server.hover(5, 4), /2 bytes, 4 cycles:\n12 +nop\n12 +nop/);
});

for (const [wrong, right] of [
  ["go lbne go\n rts", "go bne go\n rts"],
  ["go zmb 200\n bra go", "go zmb 200\n lbra go"],
  ["again bra agian", "again bra again"],
  ["go nop\nrts\n rts", "go nop\n        rts\n rts"],
  ["go pshs x\n nop\n rts", "go pshs x\n nop\n rts ; coco: allow unbalanced-stack"],
]) {
  test(`a quick fix for ${JSON.stringify(wrong)}`, async (t) => {
    const server = await serve(t, { "p.asm": ` org 0\n${wrong}\n` });
    const [fix] = await server.ask("codeAction", { range: server.whole, context: { diagnostics: [] } });
    assert.equal(server.apply(fix.edit)["p.asm"], ` org 0\n${right}\n`);
  });
}

test("bad messages and a runaway macro do not end the server", async (t) => {
  const server = await serve(t, { "p.asm": "m macro\n m\n m\n endm\n m\n" });
  assert.match(server.shown["p.asm"][0].message, /nested/);
  server.child.stdin.write("Content-Length: 3\r\n\r\n{{{Nonsense\r\n\r\nContent-Length: 2\r\n\r\n[]");
  await assert.rejects(server.ask("hover", { position: "here" }), { code: lsp.ErrorCodes.InvalidParams });
  await assert.rejects(server.ask("nothing"), { code: lsp.ErrorCodes.MethodNotFound });
  server.change("m macro\n ifne \\1\n m \\1-1\n m \\1-1\n endc\n endm\n m 60\n");
  assert.deepEqual(await server.change(" org 0\n rts\n"), []);
  await server.connection.sendRequest(lsp.ShutdownRequest.type);
  server.connection.sendNotification(lsp.ExitNotification.type);
  assert.deepEqual(await once(server.child, "exit"), [0, null]);
});
