// JSON with every digit kept. The daemon writes 19 digits or more, and a double holds about 16, so
// plain JSON.parse could round a bound down, merge two ids or spoil a certificate.

/** The parts of JSON that TypeScript does not yet describe. */
const json =
  /** @type {{ rawJSON?(text: string): object, parse(text: string, reviver: Function): any }} */ (
    JSON
  );

/** False in an old browser, where numbers are rounded to doubles. */
export const keepsEveryDigit = json.rawJSON !== undefined;

/** A number that a double would change. */
class Digits {
  /** @param {string} text */
  constructor(text) {
    this.text = text;
  }

  toString() {
    return this.text;
  }

  toJSON() {
    return json.rawJSON?.(this.text);
  }
}

/**
 * `String` and `JSON.stringify` give a figure exactly; `Number` gives the nearest double.
 * @typedef {number | Digits} Figure
 */

/**
 * @param {unknown} value
 * @returns {value is Figure}
 */
export function isFigure(value) {
  return typeof value === "number" || value instanceof Digits;
}

/**
 * @param {string} _key
 * @param {unknown} value
 * @param {{ source: string }} [context]
 */
function keepDigits(_key, value, context) {
  const changed = typeof value === "number" && context && String(value) !== context.source;
  return changed ? new Digits(context.source) : value;
}

/** A long or a tiny number. A text that has none is parsed several times faster. */
const AT_RISK = /[\d.]{16}|0\.0{6}|\de-\d/;

/** @param {string} text */
export function parseExactly(text) {
  return AT_RISK.test(text) ? json.parse(text, keepDigits) : JSON.parse(text);
}
