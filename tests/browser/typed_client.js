// A client as a user would write it on generated types. `make test-client` checks it with tsc, and
// nothing runs it.

/** @import { components, paths } from "./mkpd" */
/** @typedef {components["schemas"]} Schemas */
/** @typedef {"/v1/solve" | "/v1/verify" | "/v1/instance"} Call */

/**
 * @template {Call} Path
 * @param {Path} path
 * @param {paths[Path]["post"]["requestBody"]["content"]["application/json"]} body
 * @returns {Promise<paths[Path]["post"]["responses"][200]["content"]["application/json"]>}
 */
async function post(path, body) {
  const response = await fetch(path, { method: "POST", body: JSON.stringify(body) });
  return response.json();
}

/** What has a default may be left out. */
const instance = await post("/v1/instance", {
  items: [{ weight: 48 }, { id: "pump", weight: 30, quantity: 2 }],
  knapsacks: [{ capacity: 100 }],
  options: {},
});

/** Replies can be sent back as they are. */
const report = await post("/v1/solve", { ...instance, options: { certificate: true } });
const verdict = await post("/v1/verify", { instance, report, options: { time_limit: 1 } });

/** @type {[number, number | undefined, string[], boolean | null]} */
export const alwaysThere = [
  instance.items[0].quantity,
  report.packing?.knapsacks[0].weight,
  instance.meta.warnings,
  verdict.valid,
];

await post("/v1/solve", {
  items: [{ weight: { van: 4 }, uses: { volume: 1 }, class: "north" }],
  knapsacks: [{ id: "van", capacity: 9, limits: { volume: 2 }, quantity: "unlimited" }],
  options: { pack_all: true },
});

/** @param {Schemas["Job"]} job */
export const bestSoFar = (job) => job.report?.lower_bound ?? job.summary?.lower_bound ?? 0;

// @ts-expect-error: an item needs a weight
await post("/v1/solve", { items: [{ profit: 1 }], capacities: [1] });

// @ts-expect-error: there is no such option
await post("/v1/solve", { weights: [1], capacities: [1], options: { timeLimit: 1 } });
