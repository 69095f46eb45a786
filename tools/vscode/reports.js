"use strict";
// Reads the reports that `coco test` writes. This file does not use the editor's API.

/** @type {Record<string, string>} */
const ENTITIES = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };

/** @param {string} text */
function unescaped(text) {
  return text.replace(/&(?:#x(\w+)|#(\d+)|(\w+));/g, (whole, hex, decimal, name) =>
    name ? (ENTITIES[name] ?? whole) : String.fromCodePoint(hex ? parseInt(hex, 16) : Number(decimal)),
  );
}

/**
 * @param {string} xml JUnit XML as coco writes it, in which text never has a `<`.
 * @returns {{ name: string, line: number, milliseconds: number, failure?: string, skipped: boolean }[]}
 */
function readJUnit(xml) {
  return xml
    .split("<testcase ")
    .slice(1)
    .map((part) => {
      const attribute = (/** @type {string} */ name) => new RegExp(`\\b${name}="([^"]*)"`).exec(part)?.[1] ?? "";
      const failure = /<failure message="[^"]*">([^<]*)/.exec(part);
      return {
        name: unescaped(attribute("name")),
        line: Number(attribute("line")),
        milliseconds: Number(attribute("time")) * 1000,
        failure: failure ? unescaped(failure[1]) : undefined,
        skipped: part.includes("<skipped "),
      };
    });
}

/** @typedef {Map<string, Map<number, { count: number, branches: number[] }>>} Coverage By file, then by line. */

/**
 * Adds the counts of an lcov report to those of earlier ones.
 * @param {Coverage} coverage
 * @param {string} text
 * @param {(file: string) => string} resolve
 */
function addLcov(coverage, text, resolve) {
  for (const record of text.split(/^SF:/m).slice(1)) {
    const file = resolve(record.slice(0, record.indexOf("\n")));
    const lines = coverage.get(file) ?? new Map();
    coverage.set(file, lines);
    /** @type {Map<number, number>} */
    const branchesSeen = new Map();
    for (const [, kind, rest] of record.matchAll(/^(DA|BRDA):(.*)$/gm)) {
      const fields = rest.split(",").map((field) => Number(field) || 0);
      const line = lines.get(fields[0]) ?? { count: 0, branches: [] };
      lines.set(fields[0], line);
      if (kind === "DA") {
        line.count += fields[1];
      } else {
        const index = branchesSeen.get(fields[0]) ?? 0;
        branchesSeen.set(fields[0], index + 1);
        line.branches[index] = (line.branches[index] ?? 0) + fields[3];
      }
    }
  }
}

module.exports = { readJUnit, addLcov };
