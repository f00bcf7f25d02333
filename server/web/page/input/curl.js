// "Copy as curl": the form's request as a command for a POSIX shell. The token is left to a
// variable, so the command is safe to share.

import { daemon } from "../common/daemon.js";
import { download, fill, find, showIf } from "../common/dom.js";

/** @import { Submission } from "../client/types.js" */

/** @param {string} word */
function quoted(word) {
  return `'${word.replaceAll("'", `'\\''`)}'`;
}

/**
 * The synchronous call, which prints the report.
 * @param {Submission} submission
 */
async function command({ body, options: { task, ...options } }) {
  const lines = [`curl ${quoted(daemon.url(`v1/${task}`, options).href)}`];
  if (daemon.token) lines.push('-H "Authorization: Bearer $MKPD_TOKEN"');
  lines.push(`-H ${quoted(`Content-Type: ${body.type}`)}`);
  if (body instanceof File) lines.push(`--data-binary ${quoted(`@./${body.name}`)}`);
  else lines.push(`--data-binary @- ${hereDocument(await body.text())}`);
  return `${lines.join(" \\\n  ")}\n`;
}

/** @param {string} text */
function hereDocument(text) {
  let end = "END";
  while (text.includes(end)) end += "_";
  return `<<'${end}'\n${text.replace(/\n$/, "")}\n${end}`;
}

/** @param {Submission} submission */
export async function copyAsCurl(submission) {
  const text = await command(submission);
  const { body } = submission;
  fill("curl-command", text);
  showIf("curl-token", daemon.token);
  showIf("curl-file", body instanceof File);
  if (body instanceof File) find("curl-save", HTMLElement).onclick = () => download(body);

  try {
    await navigator.clipboard.writeText(text);
    fill("curl-title", "Copied to the clipboard");
  } catch {
    // A page has no clipboard over plain HTTP, except from localhost.
    fill("curl-title", "Copy this command");
  }
  find("curl-dialog", HTMLDialogElement).showModal();
}
