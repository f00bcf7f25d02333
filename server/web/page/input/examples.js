// The examples on offer: four of the project's own files, and two instances drawn from a seed.

/** @type {Record<string, () => Promise<File>>} By the value of each one's option in the page. */
export const examples = {
  vans: () => bundled("vans.csv"),
  rules: () => bundled("deliveries.json"),
  fewest: () => bundled("bars.json"),
  benchmark: () => bundled("bounds.json"),
  hard: async () => drawn("hard", { items: 225, knapsacks: 75, seed: 5 }),
  large: async () => drawn("large", { items: 100_000, knapsacks: 1000, seed: 1 }),
};

/** @param {string} name */
async function bundled(name) {
  const response = await fetch(new URL(`../examples/${name}`, import.meta.url));
  if (!response.ok) throw new Error(`the example ${name} could not be loaded`);
  return new File([await response.blob()], name);
}

/**
 * Each profit is near its item's weight, and the knapsacks hold about half of the weight.
 * @param {string} name
 * @param {{ items: number, knapsacks: number, seed: number }} recipe
 */
function drawn(name, { items, knapsacks, seed }) {
  const between = randomIntegers(seed);
  const weights = Array.from({ length: items }, () => between(10, 1000));
  const profits = weights.map((weight) => between(Math.max(1, weight - 100), weight + 100));
  const share = weights.reduce((sum, weight) => sum + weight) / knapsacks;
  const capacities = Array.from({ length: knapsacks }, () => between(0.4 * share, 0.6 * share));

  const fields = Object.entries({ name: `${name} example`, capacities, profits, weights });
  const text = fields.map(([key, value]) => `"${key}":\n  ${JSON.stringify(value)}`).join(",\n ");
  return new File([`{${text.replace(/(\d+,){8}/g, "$&\n   ")}}\n`], `${name}.json`);
}

/**
 * Park and Miller's generator.
 * @param {number} seed
 * @returns {(least: number, most: number) => number}
 */
function randomIntegers(seed) {
  const modulus = 2 ** 31 - 1;
  let state = seed;
  return (least, most) => {
    state = (state * 48271) % modulus;
    return Math.floor(least + (state / modulus) * (most - least + 1));
  };
}
