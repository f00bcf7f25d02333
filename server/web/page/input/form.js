// The form: an input from an example, a file or the keyboard, and the options that go with it.

import { find } from "../common/dom.js";
import { copyAsCurl } from "./curl.js";
import * as editor from "./editor.js";
import { examples } from "./examples.js";
import { clearFault, showFault } from "./fault.js";

/** @import { Submission } from "../client/types.js" */

const form = find("input", HTMLFormElement);
const example = find("example", HTMLSelectElement);
const chooser = find("chooser", HTMLInputElement);
const charset = find("charset", HTMLInputElement);

/** The task of the button pressed last. */
let task = "solve";

/** Settles once the editor holds what was last asked for. */
let loading = Promise.resolve();

/** @returns {Promise<Submission>} */
async function read() {
  await loading;
  const body = editor.contents();
  const fields = [...new FormData(form)].map(([name, value]) => [name, String(value).trim()]);
  const options = { task, ...Object.fromEntries(fields.filter(([, value]) => value)) };
  if (!(body instanceof File)) delete options.charset; // typed text is always UTF-8
  return { body, options };
}

/** @param {() => Promise<Blob> | Blob} source */
function load(source) {
  clearFault();
  loading = loading
    .then(source)
    .then((blob) => editor.load(blob, charset.value))
    .catch(showFault);
}

/** @param {File | undefined} file */
function loadFile(file) {
  if (!file) return;
  example.value = "";
  load(() => file);
}

/**
 * Options meant for another input would change or refuse the example.
 * @param {string} name
 */
export function loadExample(name) {
  form.reset();
  example.value = name;
  load(examples[name]);
}

/**
 * Puts an earlier submission back in the form.
 * @param {Submission} submission
 */
export function restore({ body, options }) {
  for (const field of form.querySelectorAll("[name]")) {
    if (!(field instanceof HTMLInputElement || field instanceof HTMLSelectElement)) continue;
    if (field.type === "checkbox") field.checked = field.name in options;
    else field.value = options[field.name] ?? "";
  }
  task = options.task;
  example.value = "";
  load(() => body);
}

/**
 * The hard example. It goes into the form only in place of another example.
 * @returns {Promise<Submission>}
 */
async function demonstration() {
  if (example.value) loadExample("hard");
  return { body: await examples.hard(), options: { task: "solve", certificate: "true" } };
}

/** @param {(submission: Submission) => Promise<void>} send */
export function onSubmit(send) {
  /** @param {() => Promise<Submission>} prepare */
  async function attempt(prepare) {
    if (form.ariaBusy) return;
    form.ariaBusy = "true";
    clearFault();
    const submission = await prepare();
    await send(submission).catch((error) => showFault(error, submission));
    form.ariaBusy = null;
  }

  find("demonstrate", HTMLElement).onclick = () => attempt(demonstration);
  form.onsubmit = (event) => {
    event.preventDefault();
    task = event.submitter instanceof HTMLButtonElement ? event.submitter.value : "solve";
    attempt(read);
  };
}

example.onchange = () => loadExample(example.value);
charset.onchange = () => editor.contents() instanceof File && load(editor.contents);
find("choose", HTMLElement).onclick = () => chooser.click();
find("curl", HTMLElement).onclick = async () => copyAsCurl(await read());

chooser.onchange = () => {
  loadFile(chooser.files?.[0]);
  chooser.value = ""; // so that the same file, once mended, can be chosen again
};

for (const type of ["input", "change"])
  find("text", HTMLElement).addEventListener(type, () => (example.value = ""));

form.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
});

// A file can be dropped anywhere on the page.
for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
  document.addEventListener(type, (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    form.classList.toggle("expecting", type === "dragover");
    if (type === "drop") loadFile(event.dataTransfer.files[0]);
  });
}
