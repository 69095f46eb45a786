"use strict";
const fs = require("fs");
const path = require("path");
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");
const { Explorer } = require("./explorer");
const { findProgram } = require("./program");
const { Screen } = require("./screen");

/** @type {LanguageClient | undefined} */
let client;

function programName() {
  return vscode.workspace.getConfiguration("coco").get("path", "") || "coco";
}

function missing() {
  return `Cannot find \`${programName()}\`. Put coco on the PATH, or give its full path in the setting coco.path.`;
}

/**
 * @param {string} folder
 * @returns {boolean}
 */
function isInProject(folder) {
  return (
    fs.existsSync(path.join(folder, "coco.toml")) ||
    (path.dirname(folder) !== folder && isInProject(path.dirname(folder)))
  );
}

/**
 * With no launch.json, F5 debugs the open file's project, or else the file.
 * @param {vscode.WorkspaceFolder | undefined} folder
 * @param {vscode.DebugConfiguration} configuration
 * @returns {vscode.DebugConfiguration | undefined}
 */
function resolveDebugConfiguration(folder, configuration) {
  if (configuration.request) {
    return { cwd: folder?.uri.fsPath, ...configuration };
  }
  const file = vscode.window.activeTextEditor?.document.fileName;
  if (!file) {
    vscode.window.showErrorMessage("Open the source file to debug.");
    return undefined;
  }
  return {
    ...configuration,
    type: "coco",
    request: "launch",
    name: path.basename(file),
    program: isInProject(path.dirname(file)) ? undefined : file,
    cwd: path.dirname(file),
    check: true,
  };
}

/** @returns {vscode.DebugAdapterExecutable} */
function createDebugAdapterDescriptor() {
  const program = findProgram(programName());
  if (!program) {
    throw new Error(missing());
  }
  return new vscode.DebugAdapterExecutable(program.command, [...program.args, "dap"]);
}

/** @param {Explorer} explorer */
async function start(explorer) {
  await client?.stop().catch(() => undefined);
  client = undefined;
  const program = findProgram(programName());
  if (!program) {
    if (await vscode.window.showErrorMessage(missing(), "Open the setting")) {
      vscode.commands.executeCommand("workbench.action.openSettings", "coco.path");
    }
    return;
  }
  const server = { command: program.command, args: [...program.args, "lsp"] };
  const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "asm6809" }));
  client = new LanguageClient("coco", "Coco6809", server, { documentSelector });
  await Promise.all([client.start(), explorer.discover()]);
}

/** @param {vscode.ExtensionContext} context */
exports.activate = (context) => {
  const explorer = new Explorer(() => findProgram(programName()));
  const screen = new Screen();
  context.subscriptions.push(
    explorer,
    screen,
    vscode.debug.registerDebugConfigurationProvider("coco", { resolveDebugConfiguration }),
    vscode.debug.registerDebugAdapterDescriptorFactory("coco", { createDebugAdapterDescriptor }),
    vscode.debug.registerDebugAdapterTrackerFactory("coco", screen),
    vscode.commands.registerCommand("coco.showScreen", () => screen.show()),
    vscode.commands.registerCommand("coco.restart", () => start(explorer)),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("coco.path") && start(explorer)),
  );
  start(explorer);
};

exports.deactivate = () => client?.stop();
