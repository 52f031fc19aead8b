// Numbers, times and sizes in words. Like the command line's, they do not depend on the locale.

export const MISSING = "–";

/** @type {Record<string, string | undefined>} */
const MEASURES = {
  sharpe: "Sharpe ratio",
  sortino: "Sortino ratio",
  omega: "Omega ratio",
  cvar: "CVaR",
  var: "value at risk",
  tracking: "tracking error",
  variance: "variance",
  drawdown: "drawdown",
  return: "return",
};

/** @param {string?} objective */
export function measureName(objective) {
  return objective === null ? "value" : MEASURES[objective] ?? `${objective} value`;
}

/** @param {number} value */
export function whole(value) {
  return Math.round(value).toLocaleString("en-US");
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * @param {number?} value
 * @param {number} digits
 */
export function significant(value, digits = 6) {
  return value === null ? MISSING : value.toPrecision(digits);
}

/**
 * @param {number?} share
 * @param {number} decimals
 */
export function percent(share, decimals = 2) {
  return share === null ? MISSING : `${(100 * share).toFixed(decimals)}%`;
}

/**
 * A relative gap, which may be far too small for a percentage.
 * @param {number?} share
 */
export function gap(share) {
  if (share === null) {
    return MISSING;
  }
  return share >= 1e-6 || share === 0 ? `${Number((100 * share).toPrecision(3))}%` : share.toExponential(0);
}

/** @param {number} value */
export function compact(value) {
  return value.toLocaleString("en-US", { notation: "compact", maximumSignificantDigits: 5 });
}

/** @param {number} seconds */
export function clock(seconds) {
  const total = Math.round(seconds);
  const hours = Math.floor(total / 3600);
  const minutes = Math.floor(total / 60) % 60;
  return hours > 0 ? `${hours}:${twoDigits(minutes)}:${twoDigits(total % 60)}` : `${minutes}:${twoDigits(total % 60)}`;
}

/** @param {number} count */
export function bytes(count) {
  if (count >= 1e9) {
    return `${(count / 1e9).toFixed(1)} GB`;
  }
  return count >= 1e6 ? `${whole(count / 1e6)} MB` : `${whole(Math.ceil(count / 1e3))} kB`;
}

/**
 * In the browser's time zone.
 * @param {string} time As ISO 8601 writes it.
 */
export function moment(time) {
  const date = new Date(time);
  const day = `${date.getFullYear()}-${twoDigits(date.getMonth() + 1)}-${twoDigits(date.getDate())}`;
  return `${day} ${twoDigits(date.getHours())}:${twoDigits(date.getMinutes())}`;
}

/** @param {import("./types.js").Market} market */
export function marketText(market) {
  const span = market.from === null ? "" : ` from ${market.from} to ${market.to}`;
  return `${counted(market.assets, "asset")}, ${counted(market.periods, "return")}${span}`;
}

/** @param {number} value */
function twoDigits(value) {
  return String(value).padStart(2, "0");
}
