// Instances with rules in the dashboard: limits, costs, and reports that have no packing.

import assert from "node:assert/strict";
import { downloaded, plotted, press, scenes, see, seeResult, solve } from "./harness.js";

const scene = await scenes();

/** Solves another input in a page that shows a result. */
async function solveNext(page, instance) {
  await page.goBack();
  await page.locator("#welcome").waitFor();
  await solve(page, JSON.stringify(instance));
}

/** The labels and values of the packing's figure and the bound's. */
function figures(page) {
  return page.locator("#lower-label, #lower, #upper-label, #upper").allTextContents();
}

/** The text of each bar, and how much of it is filled. */
function bars(page, row, filled) {
  return page.$$eval(
    row,
    (all, part) => all.map((bar) => [bar.textContent, bar.querySelector(part).style.width]),
    filled,
  );
}

scene("rules: each limit has a bar, costs are shown, and names stay text", async (stage) => {
  const daemon = await stage.daemon();
  const viewport = { width: 360, height: 640 };
  const page = await stage.open(daemon.origin, { viewport });
  const markup = "<img src=x>";
  const text = JSON.stringify({
    items: [
      { id: "a", profit: 3, weight: { van: 4 }, uses: { [markup]: 0.5 }, class: markup },
      { id: "b", profit: -1.25, weight: 1, required: true },
      { id: "c", profit: { van: 9 }, weight: 11 },
    ],
    knapsacks: [
      {
        id: "van",
        capacity: 10,
        cost: 7,
        limits: { [markup]: 2, constructor: 0 },
        max_items: 4,
        max_classes: 1,
      },
    ],
  });
  await solve(page, text);
  assert.deepEqual(await figures(page), ["Best packing", "-5.25", "Upper bound", "-5.25"]);
  assert.deepEqual(await bars(page, ".load", "span"), [["ab", "40%"]]);
  assert.deepEqual(await bars(page, ".limit", ".gauge span"), [
    [`${markup}0.5\xa0/ 2`, "25%"],
    ["constructor0\xa0/ 0", "0%"],
    ["items2\xa0/ 4", "50%"],
    ["classes1\xa0/ 1", "100%"],
  ]);
  await see(page, "#packed-count", "2 of 3 items packed in 1 knapsack, at a cost of 7");
  await see(page, "#knapsacks", "profit 1.75, cost 7");
  await see(page, "#unpacked", "weight 11, profit varies");
  await page.click("#knapsacks summary");
  await see(page, "#knapsacks .items", `weight 4, profit 3, ${markup} 0.5, class ${markup}`);
  assert.equal(await page.locator("main img").count(), 0);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), viewport.width);
  assert(await page.isHidden("#more-bounds"));

  const accept = { Accept: "text/csv", "Content-Type": "text/plain" };
  const csv = await (await daemon.post("/v1/solve", text, accept)).text();
  assert.equal(await downloaded(page, "Download CSV"), csv);
  await press(page, "Verify");
  await see(page, "#verdict.good", /verified/i);
});

scene("rules: the fewest, the cheapest and the impossible are said in words", async (stage) => {
  const page = await stage.open((await stage.daemon()).origin);
  const items = [{ weight: 6, quantity: 3 }];
  await page.getByText("More options").click();
  await page.getByLabel("Pack every item").check();
  await solve(page, JSON.stringify({ items, knapsacks: [{ capacity: 10, quantity: 5 }] }));
  await see(page, "#explanation", "3 knapsacks, and no fewer can do.");
  assert.deepEqual(await figures(page), ["Knapsacks used", "3", "Lower bound", "3"]);

  await solveNext(page, { items, knapsacks: [{ capacity: 12, cost: 2.5, quantity: "unlimited" }] });
  await see(page, "#explanation", "A cost of 5, and no packing costs less.");
  assert.deepEqual(await figures(page), ["Cost", "5", "Lower bound", "5"]);
  await see(page, "#job-facts", "3 items, unlimited knapsacks");

  await solveNext(page, { items: [{ id: "piano", weight: 9 }], capacities: [5, 5] });
  assert.equal(await page.textContent("#standing"), "infeasible");
  await see(page, "#explanation", /^No packing can hold all that is required\..*piano/);
  for (const part of ["#figures", "#progress", "#comparison", "#packing", "#save-csv"])
    assert(await page.isHidden(part), part);
  await press(page, "Verify");
  await see(page, "#verdict.good", "Verified infeasible");
});

scene("rules: a column that was not obeyed can be named in the form", async (stage) => {
  const daemon = await stage.daemon();
  const page = await stage.open(daemon.origin);
  await solve(page, "Item,Value,Weight,Must go\na,9,4,no\nb,2,4,yes\n\nBin,Capacity\nx,5\n");
  await see(page, "main", "name it in the required_column option");
  await page.getByText("Rules in a table").click();
  await page.getByLabel("Required column").fill("Must go");
  await press(page, "Solve");
  await see(page, "#lower", /^2$/);

  const { parameters } = (await (await fetch(`${daemon.origin}/openapi.json`)).json()).components;
  const fields = await page.$$eval("[name$=_column]", (all) => all.map(({ name }) => name));
  const columns = Object.keys(parameters).filter((name) => name.endsWith("_column"));
  assert.deepEqual(fields.sort(), columns.sort());
});

scene("rules: a run has a bound alone until it finds a packing", async (stage) => {
  const { origin } = await stage.daemon();
  const page = await stage.open(origin);
  const summary = (seconds, upper_bound, changes) => ({
    status: "unknown",
    objective: "knapsacks",
    stop_reason: null,
    seconds,
    upper_bound,
    lower_bound: null,
    gap: null,
    instance: { name: null, items: 90, knapsacks: 30 },
    bounds: { column_generation: { value: upper_bound, at_least: -22.5, converged: false } },
    ...changes,
  });

  /** No real run can be made to stop at a chosen point, so this one is scripted. */
  async function watch(id, first, last) {
    const report = { ...last, packing: null, warnings: [] };
    const jobs = [
      { id, task: "solve", state: "running", summary: first },
      { id, task: "solve", state: "finished", summary: last, report },
    ];
    await page.route(`**/jobs/${id}`, (route) => route.fulfill({ json: jobs.shift() }));
    await page.route(`**/jobs/${id}/events`, (route) =>
      route.fulfill({ body: "event: done\ndata: {}\n\n" }),
    );
    await page.goto(`${origin}/#job=${id}`);
    await see(page, "#standing", last.status);
    await seeResult(page);
    return (await plotted(page)).map((line) => line.map(({ y }) => y).join());
  }

  const stop_reason = "time_limit";
  const lines = await watch("a", summary(1, -20), summary(2, -21, { stop_reason }));
  assert.deepEqual(lines, ["20,21,21", "NaN,NaN,NaN"]);
  await see(page, "#explanation", "was found, but one may exist. Time ran out.");
  assert.deepEqual(await figures(page), ["Knapsacks used", "–", "Lower bound", "21"]);
  await see(page, "#bounds", "no packing21not converged: at most 22.5");

  const objective = "profit";
  const found = { objective, stop_reason, status: "feasible", lower_bound: -25, gap: 0.16 };
  const later = await watch("b", summary(1, -20, { objective }), summary(2, -21, found));
  assert.deepEqual(later, ["-20,-21,-21", "NaN,-25,-25"]);
  await see(page, "#bounds", "+16%");
  await page.getByLabel("Zoom in").check();
  const range = await page.evaluate(() => window.Chart.getChart("chart").scales.y.getMinMax());
  assert.deepEqual(range, { min: -26, max: -20 });
});
