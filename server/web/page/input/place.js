// Finds the part of an input that a problem document speaks of.

/** @import { Problem } from "../client/types.js" */

/** @typedef {{ line: number, from: number, to: number }} Place Offsets in the text. */

/** In these, `column` counts characters. Elsewhere it may count cells, so the line is marked. */
const SYNTAX_ERRORS = ["invalid_json", "invalid_text", "invalid_encoding"];

/** A string, a comment, a punctuation mark or a bare word. */
const JSON_TOKEN =
  /"[^"\\]*(?:\\.[^"\\]*)*"|(?:\/\/|#).*|\/\*[^]*?\*\/|[[\]{},:]|[^\s[\]{},:"/#]+/g;

/**
 * @param {Problem} problem
 * @param {string} text
 * @returns {Place | undefined}
 */
export function locate({ code, pointer, line, column }, text) {
  if (line) return findLine(text, line, SYNTAX_ERRORS.includes(code) ? column : undefined);
  return pointer ? findPointer(text, pointer, code === "unknown_field") : undefined;
}

/**
 * @param {string} text
 * @param {number} line
 * @param {number} [column]
 */
function findLine(text, line, column) {
  const lines = text.split("\n", line);
  const content = lines.pop() ?? "";
  const start = lines.reduce((sum, earlier) => sum + earlier.length + 1, 0);
  if (!column) return { line, from: start, to: start + content.length };

  const characters = [...content];
  const from = start + characters.slice(0, column - 1).join("").length;
  return { line, from, to: from + (characters[column - 1]?.length ?? 0) };
}

/**
 * The first token of the value that a JSON pointer names, or its key.
 * @param {string} text
 * @param {string} pointer
 * @param {boolean} wantsKey
 */
function findPointer(text, pointer, wantsKey) {
  const steps = pointer.split("/").slice(1);
  const wanted = steps.map((step) => step.replaceAll("~1", "/").replaceAll("~0", "~"));

  /** @type {(string | number | null)[]} For each open bracket: an index, a key, or no key yet. */
  const path = [];
  for (const { 0: token, index } of text.matchAll(JSON_TOKEN)) {
    const last = path.length - 1;
    const step = path[last];
    if (/^[/#:]/.test(token)) continue;
    if (token === "]" || token === "}") {
      path.pop();
    } else if (token === ",") {
      path[last] = typeof step === "number" ? step + 1 : null;
    } else {
      const isKey = step === null;
      if (isKey) path[last] = JSON.parse(token);
      const isThere = path.length === wanted.length && wanted.every((w, i) => w === `${path[i]}`);
      if (isThere && isKey === wantsKey) {
        const line = text.slice(0, index).split("\n").length;
        return { line, from: index, to: index + token.length };
      }
      if (token === "[" || token === "{") path.push(token === "[" ? 0 : null);
    }
  }
  return undefined;
}
