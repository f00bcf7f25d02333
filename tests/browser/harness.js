// Starts real daemons on loopback, and opens their pages in the Chromium that is on PATH (or that
// the CHROMIUM variable names). The MKPD variable names the program.
//
// Every page must keep to its Content-Security-Policy, throw nothing and load nothing from
// elsewhere. Nothing here measures speed: each wait ends as soon as what it waits for happens.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import process from "node:process";
import { createInterface } from "node:readline";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const TOP = fileURLToPath(new URL("../..", import.meta.url));
const MKPD = process.env.MKPD ?? join(TOP, "build/mkpd");
const PATIENCE = 30_000;

/** A solve of this runs to its time limit. */
export const ENDLESS = execFileSync(
  "python3",
  ["-Bc", "import instances, json; print(json.dumps(instances.ENDLESS))"],
  { cwd: join(TOP, "tests/e2e"), encoding: "utf8" },
);

export function launchBrowser() {
  const folders = process.env.PATH.split(delimiter);
  const onPath = ["chromium", "chromium-browser"]
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find((path) => existsSync(path));
  const executablePath = process.env.CHROMIUM ?? onPath;
  assert(executablePath, "there is no chromium on PATH; install it, or set CHROMIUM");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/** Everything that one test starts. `close` undoes it all, the latest first. */
export class Stage {
  #undo = [];
  #faults = [];

  constructor(browser) {
    this.browser = browser;
    this.folder = mkdtempSync(join(tmpdir(), "mkpd-browser-"));
    this.defer(() => rmSync(this.folder, { recursive: true }));
  }

  defer(action) {
    this.#undo.unshift(action);
  }

  async close() {
    for (const action of this.#undo) await action();
    assert.deepEqual(this.#faults, []);
  }

  /** Daemons of one stage share a store, so a second one is the first restarted. */
  async daemon(...flags) {
    const listen = flags.includes("--listen") ? [] : ["--listen", "127.0.0.1:0"];
    const state = ["--state-dir", join(this.folder, "state")];
    const variables = Object.entries(process.env).filter(([name]) => !name.startsWith("MKPD_"));
    const child = spawn(MKPD, ["serve", ...listen, ...state, ...flags], {
      env: Object.fromEntries(variables),
      stdio: ["ignore", "ignore", "pipe"],
    });
    const exited = once(child, "close");
    const stop = () => (child.kill(), exited);
    this.defer(stop);

    const lines = createInterface(child.stderr);
    const [first] = await Promise.race([once(lines, "line"), exited]);
    assert.match(String(first), /"url"/);
    const { origin, host } = new URL(JSON.parse(first).url);
    const post = (path, body, headers) => fetch(origin + path, { method: "POST", body, headers });
    return { origin, host, stop, post };
  }

  /** Opens an address in a browser that has never been there. `page.urls` lists its requests. */
  async open(url, { alsoAllowed, ...options } = {}) {
    const context = await this.browser.newContext(options);
    this.defer(() => context.close());
    context.setDefaultTimeout(PATIENCE);
    const page = Object.assign(await context.newPage(), { urls: [] });
    page.on("pageerror", (error) => this.#faults.push(error.stack));
    page.on("console", (message) => {
      if (/Content.Security.Policy|Trusted/.test(message.text())) this.#faults.push(message.text());
    });
    page.on("request", (request) => {
      page.urls.push(request.url());
      if (![new URL(url).origin, alsoAllowed].includes(new URL(request.url()).origin))
        this.#faults.push(`loaded ${request.url()}`);
    });
    await page.goto(url);
    return page;
  }
}

/** Launches a browser for a file of tests. The result declares a test with a stage of its own. */
export async function scenes() {
  const browser = await launchBrowser();
  after(() => browser.close());
  return (name, play) =>
    test(name, async () => {
      const stage = new Stage(browser);
      try {
        await play(stage);
      } finally {
        await stage.close();
      }
    });
}

// What a user does.

export function press(page, name) {
  return page.getByRole("button", { name, exact: true }).click();
}

export async function upload(page, name, contents) {
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    press(page, "Open a file"),
  ]);
  await chooser.setFiles({ name, mimeType: "", buffer: Buffer.from(contents) });
  await see(page, "#file-name", name);
}

/** Replaces the example, once that has come. */
export async function type(page, text) {
  await page.waitForFunction(() => document.getElementById("text").value !== "");
  await page.fill("#text", text);
}

export async function solve(page, text) {
  await type(page, text);
  await press(page, "Solve");
  await seeResult(page);
}

export async function downloaded(page, button) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, button)]);
  return readFileSync(await download.path(), "utf8");
}

/** Reloads once what the page is storing has been stored: a read waits behind the writes. */
export async function reload(page) {
  await page.evaluate(async () => (await import("/assets/common/notebook.js")).recall("none"));
  await page.reload();
}

/** Waits until the element is visible and holds the text. */
export function see(page, selector, hasText) {
  return page.locator(selector).filter({ hasText }).first().waitFor();
}

/** The points of the bound's line and of the packing's. */
export function plotted(page) {
  return page.evaluate(() => window.Chart.getChart("chart").data.datasets.map(({ data }) => data));
}

/** Waits until a job's whole result is shown. */
export function seeResult(page) {
  return page.locator("#actions").waitFor();
}
