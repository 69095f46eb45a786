"use strict";
// Finds the coco program. This file does not use the editor's API.
const fs = require("fs");
const path = require("path");

/**
 * @typedef {object} Program
 * @property {string} command
 * @property {string[]} args What comes before coco's own arguments.
 */

/** @param {string} file */
function isFile(file) {
  return fs.statSync(file, { throwIfNoEntry: false })?.isFile() ?? false;
}

/**
 * Windows starts a batch file only through its shell, which would read `&` in a test's name as its own. The shim of a
 * .NET tool only names the real program, so that is started instead.
 * @param {string} shim
 * @param {NodeJS.ProcessEnv} env
 * @returns {Program}
 */
function behindShim(shim, env) {
  const named = /^@?"(%~dp0)?([^"%]+\.exe)" %\*\s*$/im.exec(fs.readFileSync(shim, "utf8"));
  const target = named && path.resolve(path.dirname(shim), named[2].replace(/^\\/, "").replaceAll("\\", path.sep));
  return target && isFile(target)
    ? { command: target, args: [] }
    : { command: env.ComSpec ?? "cmd.exe", args: ["/d", "/c", "call", shim] };
}

/**
 * @param {string} name A path, or a name to look for on the PATH and then among the user's .NET tools.
 * @param {NodeJS.ProcessEnv} env
 * @param {string} platform
 * @returns {Program | undefined}
 */
function findProgram(name, env = process.env, platform = process.platform) {
  const windows = platform === "win32";
  const home = env.HOME ?? env.USERPROFILE ?? "";
  const wanted = name.replace(/^~(?=[\\/])/, () => home);
  const folders = [...(env.PATH ?? "").split(windows ? ";" : ":"), path.join(home, ".dotnet", "tools")];
  // A relative folder would let an opened workspace choose the program.
  const stems = path.isAbsolute(wanted)
    ? [wanted]
    : folders.filter((folder) => path.isAbsolute(folder)).map((folder) => path.join(folder, wanted));
  const endings = windows && !/\.(exe|cmd|bat)$/i.test(wanted) ? [".exe", ".cmd", ".bat"] : [""];
  const file = stems.flatMap((stem) => endings.map((ending) => stem + ending)).find(isFile);
  if (!file) {
    return undefined;
  }
  return windows && /\.(cmd|bat)$/i.test(file) ? behindShim(file, env) : { command: file, args: [] };
}

module.exports = { findProgram };
