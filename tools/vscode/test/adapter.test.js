"use strict";
// Drives `coco dap` with the protocol's own test client. COCO names the program.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { test } = require("node:test");
const { DebugClient } = require("@vscode/debugadapter-testsupport");
const manifest = require("../package.json");

const example = (name) => path.resolve(__dirname, "../../../examples/wordcount", name);
const wordcount = {
  program: ["wc.asm", "count.asm", "lib/decimal.asm", "lib/divide.asm"].map(example),
  stdin: "one two\nthree\n",
};
const lineOf = (file, text) =>
  fs
    .readFileSync(file, "utf8")
    .split("\n")
    .findIndex((line) => line.includes(text)) + 1;

async function connect(t) {
  const client = new DebugClient(process.env.COCO, "dap", "coco");
  client.defaultTimeout = 20000;
  await client.start();
  t.after(() => client.stop());
  client.printed = "";
  client.on("output", (event) => (client.printed += event.body.output));
  /** Sends a request that ends in a stop, and gives its reason and top frame. */
  client.go = async (command, more) => {
    const [stopped] = await Promise.all([
      client.waitForEvent("stopped"),
      client.customRequest(command, { threadId: 2, ...more }),
    ]);
    const frames = (await client.stackTraceRequest({ threadId: stopped.body.threadId })).body.stackFrames;
    return { ...stopped.body, ...frames[0], frames };
  };
  client.value = async (expression) => (await client.evaluateRequest({ expression })).body.result;
  return client;
}

function source(t, code) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "coco-dap-"));
  t.after(() => fs.rmSync(folder, { recursive: true }));
  const file = path.join(folder, "é main.asm");
  const head = " use os9.d\n section bss\nv rmb 200\n endsection\n section code\n export __start\n__start";
  fs.writeFileSync(file, `${head}\n${code}\n endsection\n`);
  return file;
}

test("a whole run, forwards and backwards", async (t) => {
  const client = await connect(t);
  const [count, first] = [example("count.asm"), lineOf(example("count.asm"), "tfr     y,d")];
  await client.hitBreakpoint(wordcount, { path: count, line: first });
  assert.deepEqual((await client.threadsRequest()).body.threads, [{ id: 2, name: "wc (process 2)" }]);

  const stepped = await client.go("next");
  assert.deepEqual(
    [stepped.reason, stepped.line, stepped.frames.map((frame) => frame.name)],
    ["step", first + 1, ["count", "read"]],
  );
  const [variables, registers] = (await client.scopesRequest({ frameId: stepped.id })).body.scopes;
  const list = async (container) =>
    (await client.variablesRequest({ variablesReference: container.variablesReference })).body.variables;
  assert.equal((await list(registers)).find((each) => each.name === "d").value, "$0008 (8)");
  const buffer = (await list(variables)).find((each) => each.name === "buffer");
  assert.equal((await list(buffer))[1].value, "$6E (110, 'n')");
  const memory = await client.customRequest("readMemory", {
    memoryReference: buffer.memoryReference,
    offset: 4,
    count: 3,
  });
  assert.equal(Buffer.from(memory.body.data, "base64").toString(), "two");
  const code = await client.customRequest("disassemble", {
    memoryReference: stepped.instructionPointerReference,
    instructionOffset: -1,
    instructionCount: 3,
  });
  assert.deepEqual(
    code.body.instructions.map((each) => [each.instruction.split(" ")[0], each.line]),
    [
      ["tfr", first],
      ["addd", first + 1],
      ["std", first + 2],
    ],
  );

  await client.setVariableRequest({ variablesReference: variables.variablesReference, name: "lines", value: "100" });
  const { dataId } = (
    await client.dataBreakpointInfoRequest({ variablesReference: variables.variablesReference, name: "words" })
  ).body;
  await client.setBreakpointsRequest({ source: { path: count }, breakpoints: [] });
  await client.setDataBreakpointsRequest({ breakpoints: [{ dataId, condition: "words == 2" }] });
  assert.equal((await client.go("continue")).reason, "data breakpoint");
  assert.equal((await client.go("stepBack")).line, lineOf(count, "more@           leay") - 1);
  assert.equal(await client.value("words"), "$0001 (1)");

  await client.setDataBreakpointsRequest({ breakpoints: [] });
  await client.setFunctionBreakpointsRequest({ breakpoints: [{ name: "putnumber", hitCondition: "2" }] });
  const called = await client.go("continue");
  assert.deepEqual([called.reason, await client.value("d")], ["function breakpoint", "$000A (10)"]);
  await client.setFunctionBreakpointsRequest({ breakpoints: [] });
  assert.equal((await client.go("stepOut")).frames.length, called.frames.length - 1);
  await client.customRequest("setInstructionBreakpoints", {
    breakpoints: [{ instructionReference: stepped.instructionPointerReference }],
  });
  assert.deepEqual(
    [(await client.go("reverseContinue")).reason, await client.value("y")],
    ["instruction breakpoint", "$0006 (6, buffer+5)"],
  );

  const [exited] = await Promise.all([
    client.waitForEvent("exited"),
    client.waitForEvent("terminated"),
    client.continueRequest({ threadId: 2 }),
  ]);
  assert.deepEqual([exited.body.exitCode, client.printed], [0, "102 3 14\n"]);
});

test("breakpoints may be set before the launch", async (t) => {
  const client = await connect(t);
  await Promise.all([client.initializeRequest(), client.waitForEvent("initialized")]);
  await client.setExceptionBreakpointsRequest({ filters: ["error"] });
  await client.configurationDoneRequest();
  assert.match((await client.go("launch", { ...wordcount, level: 1 })).text, /I\$ReadLn failed with error 211/);
});

test("a loop can be asked about while it runs, and paused", async (t) => {
  const client = await connect(t);
  await Promise.all([client.configurationSequence(), client.launch({ program: source(t, "l bra l") })]);
  assert.equal((await client.threadsRequest()).body.threads.length, 1);
  const paused = await client.go("pause");
  assert.deepEqual([paused.reason, paused.line], ["pause", 8]);
});

test("a child process is a thread", async (t) => {
  const client = await connect(t);
  const program = source(
    t,
    " cmpd #1\n bne done\n leax n,pcr\n ldd #0\n ldy #2\n os9 F$Fork\n os9 F$Wait\ndone os9 F$Exit\nn fcs /__main/",
  );
  await client.hitBreakpoint({ program }, { path: program, line: 15 });
  assert.deepEqual(
    (await client.threadsRequest()).body.threads.map((thread) => thread.id),
    [2, 3],
  );
  assert.equal((await client.stackTraceRequest({ threadId: 2 })).body.stackFrames[0].line, 14);
});

for (const [name, code, check, text] of [
  ["a crash", " nop\n fcb $14", false, /locked the CPU up/],
  ["a failed check", " nop\n sta __start,pcr", true, /re-entrant/],
]) {
  test(`${name} is an exception at its line`, async (t) => {
    const client = await connect(t);
    const program = source(t, code);
    await Promise.all([
      client.configurationSequence(),
      client.launch({ program, check }),
      client.assertStoppedLocation("exception", { path: program, line: 9 }),
    ]);
    assert.match((await client.exceptionInfoRequest({ threadId: 2 })).body.description, text);
  });
}

test("a mistake fails its request and no more, and the problem matcher reads a build error", async (t) => {
  const client = await connect(t);
  const program = source(t, " lda nowhere");
  await assert.rejects(client.launch({ program }), /main.asm:8: error/);
  await assert.rejects(client.customRequest("launch", { program: 5 }), /must be a string/);
  await assert.rejects(client.stackTraceRequest({ threadId: 2 }), /no program/);
  const [, file, line, severity] = new RegExp(manifest.contributes.problemMatchers[0].pattern.regexp, "m").exec(
    client.printed,
  );
  assert.deepEqual([file, line, severity], [program, "8", "error"]);
});

/** Launches, and gives the first stop. */
async function stopAt(client, launch, breakpoints = []) {
  await client.initializeRequest();
  await client.launchRequest(launch);
  const source = { path: launch.program };
  if (breakpoints.length > 0) await client.setBreakpointsRequest({ source, breakpoints });
  return client.go("configurationDone");
}

test("hit conditions, the console, and a step of another thread", async (t) => {
  const client = await connect(t);
  const program = source(t, " clrb\nloop incb\n cmpb #9\n bne loop\n os9 F$Exit");
  await stopAt(client, { program }, [{ line: lineOf(program, "cmpb"), hitCondition: "==2" }]);
  assert.match(await client.value("b"), /^\$02/);
  await assert.rejects(client.nextRequest({ threadId: 7 }), /only thread 2/);
  const typed = (expression) => client.evaluateRequest({ expression, context: "repl" });
  assert.match((await typed("info registers")).body.result, /pc/i);
  assert.match((await typed("b")).body.result, /^\$02/);
  assert.equal((await client.go("evaluate", { expression: "next", context: "repl" })).line, lineOf(program, "bne"));
  const [exited] = await Promise.all([client.waitForEvent("exited"), client.continueRequest({ threadId: 2 })]);
  assert.equal(exited.body.exitCode, 9);
});

test("without debugging, nothing stops and a failed check ends the run", async (t) => {
  const client = await connect(t);
  const program = source(t, " nop\n sta __start,pcr\n clrb\n os9 F$Exit");
  client.on("stopped", () => assert.fail("it stopped"));
  await client.initializeRequest();
  await client.launchRequest({ program, noDebug: true, check: true, stopOnEntry: true });
  await client.setBreakpointsRequest({ source: { path: program }, breakpoints: [{ line: lineOf(program, "sta __") }] });
  const waits = ["exited", "terminated"].map((name) => client.waitForEvent(name));
  await client.configurationDoneRequest();
  assert.equal((await Promise.all(waits))[0].body.exitCode, 126);
});

test("a source is matched through a link, and named as the client names it", async (t) => {
  const client = await connect(t);
  const program = source(t, " nop\n clrb\n os9 F$Exit");
  const link = path.join(path.dirname(program), "link.asm");
  fs.symlinkSync(program, link);
  await client.initializeRequest();
  await client.launchRequest({ program });
  await client.setBreakpointsRequest({ source: { path: link }, breakpoints: [{ line: lineOf(program, "clrb") }] });
  assert.equal((await client.go("configurationDone")).source.path, link);
});

test("a long step answers requests, and can be terminated", async (t) => {
  const client = await connect(t);
  await stopAt(client, { program: source(t, " bsr spin\n nop\nspin bra spin"), stopOnEntry: true });
  await client.nextRequest({ threadId: 2 });
  assert.equal((await client.threadsRequest()).body.threads.length, 1);
  await assert.rejects(client.nextRequest({ threadId: 2 }), /is running/);
  await Promise.all([client.waitForEvent("terminated"), client.terminateRequest()]);
  await assert.rejects(client.continueRequest({ threadId: 2 }), /has ended/);
});

test("a test is launched by its name, and a machine has a screen", async (t) => {
  const client = await connect(t);
  const cwd = path.dirname(source(t, ""));
  fs.writeFileSync(path.join(cwd, "p.asm"), " org $3000\ngo rts\n end go\n");
  fs.writeFileSync(path.join(cwd, "p.test.toml"), 'build = ["p.asm"]\n[[test]]\nname = "ends"\nstatus = 0\n');
  assert.equal((await stopAt(client, { cwd, test: "p.test.toml:ends", stopOnEntry: true })).name, "go");
  assert.equal(
    Buffer.from((await client.customRequest("cocoScreen")).body.png, "base64").toString("latin1", 1, 4),
    "PNG",
  );
});
