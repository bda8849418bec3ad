/** Numbers as people read them. */

/** @param {number} value */
export function digits(value) {
  return Math.abs(value) >= 1000 ? Math.round(value).toLocaleString("en") : String(Number(value.toPrecision(3)));
}

/**
 * @param {number} value In the first unit.
 * @param {string[]} units Each a thousand times the one before.
 */
function scaled(value, units) {
  const power = Math.min(Math.max(Math.floor(Math.log10(value * 1.0005) / 3), 0), units.length - 1);
  return `${digits(value / 1000 ** power)} ${units[power]}`;
}

/** @param {number} value */
export const microseconds = (value) => scaled(value, ["µs", "ms", "s"]);

/** @param {number} value */
export const bytes = (value) => scaled(value, ["B", "kB", "MB", "GB"]);

/** @param {number} value */
export const metres = (value) => `${value.toFixed(2)} m`;

/**
 * The greatest of 1, 2 and 5 times a power of ten that is no more than the value.
 * @param {number} value
 */
export function roundBelow(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * (value >= 5 * power ? 5 : value >= 2 * power ? 2 : 1);
}

/** @param {unknown} value */
export const compact = (value) => JSON.stringify(value).replace(/(?<=[\d\]}]),/g, ", ");
