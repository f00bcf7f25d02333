// Says why an input was refused, and points at the line or the field.

import { Refusal } from "../client/client.js";
import { fill, find, make, showIf } from "../common/dom.js";
import { explain, inFull } from "../common/format.js";
import { decode, select } from "./editor.js";
import { locate } from "./place.js";

/** @import { Problem, Submission } from "../client/types.js" */
/** @import { Place } from "./place.js" */

/** Characters quoted on each side of the place. */
const CONTEXT = 24;

const form = find("input", HTMLFormElement);

export function clearFault() {
  showIf("fault", false);
  for (const field of form.querySelectorAll("[aria-invalid]")) {
    field.removeAttribute("aria-invalid");
    field.removeAttribute("aria-errormessage");
  }
}

/**
 * @param {unknown} error
 * @param {Submission} [submission] What was refused.
 */
export async function showFault(error, submission) {
  fill("fault", make("p", {}, explain(error)));
  showIf("fault", true);
  if (error instanceof Refusal && submission) {
    const { problem } = error;
    if (problem.parameter) pointAtField(problem.parameter);
    else await pointAtText(problem, submission);
  }
  find("fault", HTMLElement).scrollIntoView({ block: "nearest" });
}

/** @param {string} name Each field is named after its query parameter. */
function pointAtField(name) {
  const field = form.elements.namedItem(name);
  if (!(field instanceof HTMLInputElement || field instanceof HTMLSelectElement)) return;
  field.closest("details")?.setAttribute("open", "");
  blame(field, field.labels?.[0].textContent ?? name);
  field.focus();
}

/**
 * @param {Problem} problem
 * @param {Submission} submission
 */
async function pointAtText(problem, { body, options }) {
  const text = decode(await body.arrayBuffer(), options.charset);
  const place = locate(problem, text);
  const where = place ? [`Line ${inFull(place.line)}`] : [];
  if (problem.column) where.push(`column ${inFull(problem.column)}`);
  if (problem.pointer) where.push(`at ${problem.pointer}`);
  if (where.length > 0) blame(find("text", HTMLElement), where.join(", "));
  if (!place) return;
  find("fault", HTMLElement).append(quote(text, place));
  select(place);
}

/**
 * @param {HTMLElement} field
 * @param {string} heading
 */
function blame(field, heading) {
  field.setAttribute("aria-invalid", "true");
  field.setAttribute("aria-errormessage", "fault");
  find("fault", HTMLElement).prepend(make("strong", {}, heading));
}

/**
 * @param {string} text
 * @param {Place} place
 */
function quote(text, { from, to }) {
  const before = text.slice(Math.max(0, from - CONTEXT), from).replace(/^[^]*\n/, "");
  const marked = text.slice(from, Math.min(to, from + 4 * CONTEXT));
  const after = text.slice(to, to + CONTEXT).replace(/\n[^]*$/, "");
  return make("pre", {}, before, make("mark", {}, marked || " "), after);
}
