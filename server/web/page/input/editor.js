// The box that holds the input. A file is sent as the bytes it came in, so that the daemon sees
// its encoding; once edited, it is text like any other. Of a long file the box shows the start.

import { fill, find, showIf } from "../common/dom.js";
import { fileSize } from "../common/format.js";

const LONGEST_SHOWN = 50_000;
const PREVIEW_LENGTH = 2000;

/** @type {Record<string, string>} By extension. The daemon tells plain text by its shape. */
const CONTENT_TYPES = {
  json: "application/json",
  csv: "text/csv",
  tsv: "text/tab-separated-values",
};

const box = find("text", HTMLTextAreaElement);

/** @type {File | undefined} */
let file;

/** What the box stands for, ready to send. */
export function contents() {
  return file ?? new Blob([box.value], { type: "text/plain" });
}

/**
 * @param {Blob} source
 * @param {string} [charset]
 */
export async function load(source, charset) {
  // A copy, since a file on disk can change or go before its job is verified.
  const bytes = await source.arrayBuffer();
  const text = decode(bytes, charset);
  const isLong = text.length > LONGEST_SHOWN;
  const name = source instanceof File ? source.name : isLong ? "pasted.txt" : "";
  const type = CONTENT_TYPES[name.toLowerCase().split(".").pop() ?? ""] ?? "text/plain";

  setFile(name ? new File([bytes], name, { type }) : undefined, isLong);
  box.value = isLong ? `${text.slice(0, PREVIEW_LENGTH)}…` : text;
  box.setSelectionRange(0, 0);
  box.scrollTo(0, 0);
}

/**
 * @param {File | undefined} chosen
 * @param {boolean} [isLong]
 */
function setFile(chosen, isLong = false) {
  file = chosen;
  box.readOnly = isLong;
  showIf("file", file);
  if (!file) return;
  fill("file-name", file.name);
  fill("file-size", fileSize(file.size), isLong ? ", read-only" : "");
}

/**
 * Follows the daemon's rules, and ends lines as a text box does.
 * @param {ArrayBuffer} bytes
 * @param {string} [charset]
 */
export function decode(bytes, charset) {
  const [first, second] = new Uint8Array(bytes);
  const isLittle = (first === 0xff && second === 0xfe) || second === 0;
  const isBig = (first === 0xfe && second === 0xff) || first === 0;
  const likeliest = isLittle ? "utf-16le" : isBig ? "utf-16be" : charset || "utf-8";
  let text;
  try {
    text = new TextDecoder(likeliest, { fatal: true }).decode(bytes);
  } catch {
    text = new TextDecoder("windows-1252").decode(bytes);
  }
  return text.replace(/\r\n?/g, "\n");
}

/**
 * Selects a part of the input, if the box shows it.
 * @param {import("./place.js").Place} place
 */
export function select({ from, to }) {
  if (box.readOnly) return;
  // A box scrolls to its caret when it gains the focus, but not to a selection.
  box.blur();
  box.setSelectionRange(from, from);
  box.focus();
  box.setSelectionRange(from, to);
}

box.addEventListener("input", () => setFile(undefined));

// A text box grows sluggish with a long text, so that is taken as a file.
box.addEventListener("paste", (event) => {
  const text = event.clipboardData?.getData("text") ?? "";
  const replacesAll = box.selectionEnd - box.selectionStart === box.value.length;
  if (!box.readOnly && !(replacesAll && text.length > LONGEST_SHOWN)) return;
  event.preventDefault();
  load(new Blob([text])).then(() => box.dispatchEvent(new Event("change", { bubbles: true })));
});

find("clear", HTMLButtonElement).onclick = () => {
  box.value = "";
  box.dispatchEvent(new Event("input", { bubbles: true }));
  box.focus();
};
