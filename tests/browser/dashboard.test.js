// The dashboard as a user meets it, against real daemons.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import process from "node:process";
import {
  downloaded,
  ENDLESS,
  plotted,
  press,
  reload,
  scenes,
  see,
  seeResult,
  solve,
  TOP,
  type,
  upload,
} from "./harness.js";

const scene = await scenes();

const TOKEN = "s3cret-token";

function tokenFlags(stage) {
  const path = join(stage.folder, "tokens");
  writeFileSync(path, `${TOKEN}\n`);
  return ["--token-file", path];
}

async function startEndless(page) {
  await upload(page, "endless.json", ENDLESS);
  await page.getByLabel("Time limit").fill("600");
  await press(page, "Solve");
  await page.locator("#progress").waitFor();
}

/** Waits until events have carried the chart on from where it is. */
async function seeChartMove(page) {
  const [upper] = await plotted(page);
  await page.waitForFunction(
    (x) => window.Chart.getChart("chart").data.datasets[0].data.at(-1).x > x,
    upper.at(-1).x,
  );
}

async function figure(page, selector) {
  return Number((await page.textContent(selector)).replaceAll(",", ""));
}

scene("an uploaded table is solved, downloaded and verified, after a reload too", async (stage) => {
  const page = await stage.open((await stage.daemon()).origin);
  const table = "Name;Value;Weight;Colour\r\nKühler;10,5;6;red\r\npump;7;4;red\r\nfan;6;5;blue\r\n";
  await upload(page, "items.csv", Buffer.from(`\ufeff${table}`, "utf16le"));
  assert.match(await page.inputValue("#text"), /^Name;.*\nKühler/);
  await page.getByLabel("Capacities").fill("6, 4");
  await press(page, "Solve");
  await seeResult(page);

  await reload(page);
  await seeResult(page);
  assert.equal(await page.textContent("#standing"), "optimal");
  assert.equal(await page.textContent("#lower"), "17.5");
  assert.deepEqual(await page.locator(".load").allTextContents(), ["Kühler", "pump"]);
  await see(page, "#unpacked", "fanweight 5, profit 6");
  await see(page, "#warnings", "Colour");
  await see(page, "#jobs [aria-current]", "3 items, 2 knapsacks");
  assert.equal(await page.getByLabel("Capacities").inputValue(), "6, 4");

  const report = JSON.parse(await downloaded(page, "Download report"));
  assert.deepEqual(report.packing.unpacked, ["fan"]);
  await press(page, "Verify");
  await see(page, "#verdict.good", "earns 17.5");
});

scene("files in the shape of real ones give their optimum, warning or refusal", async (stage) => {
  const page = await stage.open((await stage.daemon()).origin);
  const read = (...path) => readFileSync(join(TOP, "tests/e2e", ...path));
  await page.getByText("More options").click();
  for (const { file, format, optimum, says, refusal } of JSON.parse(read("cases.json"))) {
    await upload(page, file, read("cases", file));
    await page.getByLabel("Format").selectOption(format ?? "");
    await press(page, "Solve");
    if (refusal) {
      await see(page, "#fault", new RegExp(refusal));
      continue;
    }
    await seeResult(page);
    assert.equal(await page.textContent("#standing"), "optimal", file);
    assert.equal(await figure(page, "#lower"), optimum, file);
    if (says) await see(page, "#warnings", says);
    else assert(await page.isHidden("#warnings"), file);
    await page.goBack();
    await page.locator("#welcome").waitFor();
  }
});

scene("the five bounds are drawn in order, by keyboard, at the width of a phone", async (stage) => {
  const viewport = { width: 360, height: 640 };
  const page = await stage.open((await stage.daemon()).origin, { viewport, colorScheme: "dark" });
  await page.selectOption("#example", "benchmark");
  await see(page, "#file-name", "bounds.json");
  await page.getByLabel("Time limit").focus();
  for (const key of ["Tab", "Tab", "Tab", "Enter"]) await page.keyboard.press(key);
  await seeResult(page);

  const { bounds } = JSON.parse(await downloaded(page, "Download report"));
  const values = Object.values(bounds).map(({ value }) => value);
  const rows = await page.$$eval("#bounds tr", (all) =>
    all.map((row) => ({
      value: Number(row.querySelector(".value").firstChild.data.replace(",", "")),
      state: row.querySelector(".value small").textContent,
      width: row.querySelector(".bar").getBoundingClientRect().width,
    })),
  );
  assert.equal(rows.length, 5);
  for (const [index, { value, state }] of rows.entries()) {
    assert(value >= values[index] && value < values[index] + 0.01, "a bound is rounded up");
    assert.equal(state, "converged");
  }
  assert(rows[0].width > rows[1].width && rows[1].width > rows[4].width);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), viewport.width);
});

scene("the welcome's button runs an example, and leaves what was typed", async (stage) => {
  const page = await stage.open((await stage.daemon()).origin);
  await type(page, "mine");
  await press(page, "Watch it close a gap");
  await see(page, "#job-name", "hard example");
  assert.equal(await page.inputValue("#text"), "mine");
  await page.goBack();
  await page.locator("#welcome").waitFor();
});

scene("a solve's other bounds are computed on request", async (stage) => {
  const page = await stage.open((await stage.daemon()).origin);
  await solve(page, '{"weights": [3, 4], "capacities": [5], "options": {"methods": ["linear"]}}');
  await press(page, "Compute all five");
  await see(page, "#bounds", "Combined");
  assert.equal(await page.locator("#bounds tr").count(), 5);
});

scene("progress is live, outlasts a restart, and cancel keeps the best packing", async (stage) => {
  const daemon = await stage.daemon();
  const page = await stage.open(daemon.origin);
  await startEndless(page);
  await seeChartMove(page);
  assert.equal(await page.textContent("#standing"), "running");

  await daemon.stop();
  await see(page, "#standing", "reconnecting");
  await stage.daemon("--listen", daemon.host);
  await see(page, "#standing", "running");

  await press(page, "Cancel");
  await seeResult(page);
  assert.equal(await page.textContent("#standing"), "cancelled");
  await see(page, "#packed-count", "of 600 items packed");
  await see(page, "#jobs", "cancelled");
  const lines = await plotted(page);
  assert.equal(lines[0].at(-1).y, await figure(page, "#upper"));
  assert.equal(lines[1].at(-1).y, await figure(page, "#lower"));

  await reload(page);
  await seeResult(page);
  assert.deepEqual(await plotted(page), lines);
});

scene("a bad input is pointed at, and can be mended", async (stage) => {
  const page = await stage.open((await stage.daemon()).origin);
  const selection = () =>
    page.$eval("#text", (box) => box.value.slice(box.selectionStart, box.selectionEnd));
  const cases = [
    [
      "a.csv",
      "id,weight\r\na,1\r\nb,heavy\r\n\r\nbin,capacity\r\nx,5",
      "Line 3, column 2",
      "b,heavy",
    ],
    ["b.json", '{"name": "🎒",\n "meta": "🎒", ?}', "Line 2, column 15", "?"],
    [
      "c.json",
      '{"meta": [[1], "]"], // [\n"weights": [1,\n-2], "capacities": [3]}',
      "Line 3, at /weights/1",
      "-2",
    ],
    [
      "d.json",
      '{"items": [{"weight": 1},\n{"a/b": 2}], "capacities": [3]}',
      "Line 2, at /items/1/a~1b",
      '"a/b"',
    ],
  ];
  for (const [name, text, heading, marked] of cases) {
    await upload(page, name, text);
    await press(page, "Solve");
    await see(page, "#fault strong", heading);
    assert.equal(await page.textContent("#fault mark"), marked);
    assert.equal(await selection(), marked);
  }

  await type(page, "id\tweight\na\t2\nb\t3\n");
  await press(page, "Solve");
  await page.locator("#capacities[aria-invalid]:focus").waitFor();
  await page.keyboard.type("4");
  await page.keyboard.press("Enter");
  await seeResult(page);
  assert.equal(await page.textContent("#lower"), "3");
  assert(await page.isHidden("#fault"));
});

scene("ids stay text in the page, and the CSV is the daemon's own", async (stage) => {
  const daemon = await stage.daemon();
  const page = await stage.open(daemon.origin);
  const markup = "<img src=x onerror=alert(1)>";
  const ids = [markup, "=1+1", "+1", "-1", "@a", "\t=b", ' "=c', "d;=e", "f\n-g", "＝h", "i,j", -7];
  const text = JSON.stringify({
    name: markup,
    items: ids.map((id, index) => ({ id, profit: 2 ** index + 0.5, weight: 1, quantity: 2 })),
    knapsacks: [
      { id: markup, capacity: 2, quantity: 2 },
      { id: "=van", capacity: 3 },
    ],
  });
  await solve(page, text);
  for (const part of ["#job-name", "#jobs", "#knapsacks", "#unpacked"])
    await see(page, part, markup);
  assert.equal(await page.locator("main img").count(), 0);

  const csv = await downloaded(page, "Download CSV");
  assert.match(csv, /^'=1\+1,,,2.5,1$/m);
  const accept = { Accept: "text/csv", "Content-Type": "text/plain" };
  assert.equal(csv, await (await daemon.post("/v1/solve?certificate=true", text, accept)).text());

  const table = "id,weight,=note\na,1,x\nb,2,y\n\nbin,capacity\nvan,2\n";
  await type(page, table);
  await press(page, "Solve");
  await see(page, "#packed-count", "1 of 2 items");
  const warned = await downloaded(page, "Download CSV");
  assert.match(warned, /,warnings\n/);
  assert.equal(warned, await (await daemon.post("/v1/solve", table, accept)).text());
});

scene("figures too long for a double keep every digit", async (stage) => {
  const page = await stage.open((await stage.daemon()).origin);
  const profits = [2 ** 53 - 1, 2 ** 53 - 2];
  await solve(page, JSON.stringify({ profits, weights: [1, 1], capacities: [2] }));
  assert.equal(await page.textContent("#upper"), "18,014,398,509,481,981");
  assert.match(await downloaded(page, "Download report"), /"upper_bound":18014398509481981,/);
  await press(page, "Verify");
  await see(page, "#verdict.good", "18014398509481981");
});

scene("a report that was tampered with is refuted", async (stage) => {
  const page = await stage.open((await stage.daemon()).origin);
  await page.route(/\/v1\/jobs\/\w+$/, async (route) => {
    const json = await (await route.fetch()).json();
    if (json.report) json.report.packing.knapsacks[0].items = [0, 1];
    await route.fulfill({ json });
  });
  await solve(page, '{"weights": [3, 4], "capacities": [5]}');
  await press(page, "Verify");
  await see(page, "#verdict.bad", "The report is wrong");
});

scene(
  "a job sent from elsewhere is listed and shown, and a lost one is explained",
  async (stage) => {
    const daemon = await stage.daemon();
    await daemon.post("/v1/jobs", '{"name": "theirs", "weights": [3, 4], "capacities": [5]}');
    const page = await stage.open(`${daemon.origin}/#job=${"0".repeat(32)}`);
    await see(page, "#standing", "unavailable");
    await page.getByRole("link", { name: "theirs" }).click();
    await seeResult(page);
    await see(page, ".load", "1 item");
    assert(await page.isDisabled("#verify"));
    assert.match(await downloaded(page, "Download CSV"), /^1,0,1,,$/m);

    await daemon.stop();
    await press(page, "Solve");
    await see(page, "#fault", "The daemon did not answer");
  },
);

scene("100,000 dropped items make a small page that can be searched", async (stage) => {
  const page = await stage.open((await stage.daemon()).origin);
  const dataTransfer = await page.evaluateHandle(() => {
    const rows = Array.from({ length: 100_000 }, (_, index) => `item-${index},${1 + (index % 9)}`);
    const transfer = new DataTransfer();
    transfer.items.add(new File([`id,weight\n${rows.join("\n")}`], "many.csv"));
    return transfer;
  });
  await see(page, "#file-name", "vans.csv");
  await page.dispatchEvent("header", "drop", { dataTransfer });
  await page.getByLabel("Capacities").fill("1000x250");
  await page.getByLabel("Time limit").fill("1");
  await press(page, "Solve");
  await seeResult(page);
  await see(page, "#packed-count", "of 100,000 items packed");
  assert((await page.locator("*").count()) < 3000);

  await press(page, "Show more (990 to go)");
  assert.equal(await page.locator(".knapsacks > li").count(), 60);
  await page.getByLabel("Find an item").fill("ITEM-99998");
  await see(page, ".items li", "item-99998weight 9");
  assert.equal(await page.locator(".items li").count(), 1);
});

scene("the token is asked for, carries the events, and is in no URL", async (stage) => {
  const page = await stage.open((await stage.daemon(...tokenFlags(stage))).origin);
  await press(page, "Not now");
  await press(page, "Try again");
  await page.getByLabel("Token", { exact: true }).fill("wrong");
  await page.keyboard.press("Enter");
  await see(page, "#token-refused", "does not know");
  await page.getByLabel("Token", { exact: true }).fill(TOKEN);
  await page.keyboard.press("Enter");
  await see(page, "#jobs-message", "None yet");

  await startEndless(page);
  await reload(page);
  await page.locator("#progress").waitFor();
  await seeChartMove(page);
  assert(page.urls.some((url) => url.endsWith("/events")));
  assert(!page.urls.some((url) => url.includes(TOKEN)));

  await press(page, "Forget the token");
  await page.locator("#token-dialog").waitFor();
});

scene("what is copied as curl runs in a shell, with the token left out", async (stage) => {
  const { origin } = await stage.daemon(...tokenFlags(stage));
  const page = await stage.open(origin, { permissions: ["clipboard-read", "clipboard-write"] });
  await page.getByLabel("Token", { exact: true }).fill(TOKEN);
  await press(page, "Continue");

  async function packedByCurl() {
    await press(page, "Copy as curl");
    await press(page, "Close");
    const command = await page.evaluate(() => navigator.clipboard.readText());
    assert(!command.includes(TOKEN));
    const env = { PATH: process.env.PATH, MKPD_TOKEN: TOKEN };
    const reply = execFileSync("sh", ["-c", command], { cwd: stage.folder, env, stdio: "pipe" });
    return JSON.parse(reply).packing.knapsacks[0].items;
  }

  const table = `id,weight\nit's $HOME \`id\`,1\n"a\nEND\nb",2\nheavy,9\n`;
  const packed = ["it's $HOME `id`", "a\nEND\nb"];
  await type(page, table);
  await page.getByLabel("Capacities").fill("3, 0");
  assert.deepEqual(await packedByCurl(), packed);

  writeFileSync(join(stage.folder, "it's $a.csv"), table);
  await upload(page, "it's $a.csv", table);
  assert.deepEqual(await packedByCurl(), packed);
});

scene("the snippet in the docs runs from a listed origin, and from no other", async (stage) => {
  const [, snippet] = /```js\n(.*?)```/s.exec(readFileSync(join(TOP, "docs/dashboard.md"), "utf8"));
  async function site() {
    const server = createServer((_, response) => {
      response.setHeader("Content-Type", "text/html");
      response.end(`<script>onerror = () => { document.body.append("refused"); return true; }</script>
                    <body><script type="module">${script}</script>`);
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    stage.defer(() => server.close());
    return `http://127.0.0.1:${server.address().port}`;
  }
  const [listed, stranger] = [await site(), await site()];
  const { origin } = await stage.daemon("--cors-origin", listed, ...tokenFlags(stage));
  const script = snippet.replace("http://127.0.0.1:8080", origin).replace("TOKEN", TOKEN);
  assert(script.includes(origin));

  await see(await stage.open(listed, { alsoAllowed: origin }), "body", "optimal: 55 of at most 55");
  await see(await stage.open(stranger, { alsoAllowed: origin }), "body", "refused");
});
