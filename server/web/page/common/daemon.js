// The daemon that served this page, and the dialog that asks for its token. The token is kept for
// as long as the tab is open, and travels only in the Authorization header.

import { Client } from "../client/client.js";
import { find, showIf } from "./dom.js";

const TOKEN_KEY = "mkpd-token";
const dialog = find("token-dialog", HTMLDialogElement);
const field = find("token", HTMLInputElement);

/** @type {Promise<string> | undefined} One question serves all the calls that wait for it. */
let answer;

export const daemon = new Client(new URL(".", location.href), {
  token: storage()?.getItem(TOKEN_KEY) ?? "",
  askForToken: (wasRefused) => (answer ??= ask(wasRefused).finally(() => (answer = undefined))),
});

/** A browser that blocks cookies refuses storage too. */
function storage() {
  try {
    return sessionStorage;
  } catch {
    return undefined;
  }
}

/** @param {boolean} wasRefused */
async function ask(wasRefused) {
  showIf("token-refused", wasRefused);
  dialog.returnValue = "";
  dialog.showModal();
  await new Promise((resolve) => (dialog.onclose = resolve));

  const token = dialog.returnValue === "use" ? field.value.trim() : "";
  field.value = "";
  storage()?.setItem(TOKEN_KEY, token);
  showIf("forget-token", token);
  return token;
}

showIf("forget-token", daemon.token);
find("forget-token", HTMLButtonElement).onclick = () => {
  storage()?.removeItem(TOKEN_KEY);
  location.reload();
};
