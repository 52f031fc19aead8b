// A portfolio that was found.

import { html } from "../dom.js";
import { counted, gap, marketText, measureName, percent, significant } from "../format.js";
import { labelOf } from "./option-fields.js";
import { reportFrame } from "./report.js";
import { badge, card, download, figures, meter, notice, saveButtons, table } from "./widgets.js";

/** @typedef {import("../types.js").Portfolio} Portfolio */

// The report and the files have them all.
const MOST_ROWS = 100;

const ONLY_IN_REPORT = ["orders", "validation", "trace"];

/**
 * @param {Record<string, string>} answer The result, and its csv and html.
 * @param {string[]} warnings Those that the result lacks.
 */
export function portfolioCards(answer, warnings) {
  const portfolio = /** @type {Portfolio} */ (JSON.parse(answer.result));
  const saves = saveButtons([
    ["CSV", () => download("portfolio.csv", answer.csv)],
    ["JSON", () => download("portfolio.json", answer.result)],
    ["Report", () => download("portfolio.html", answer.html)],
  ]);
  const report = html("details", { class: "card" }, html("summary", {}, "The full report"), reportFrame(answer.html));
  report.open = ONLY_IN_REPORT.some((field) => field in portfolio);
  const holdings = card(
    "Portfolio",
    saves,
    html("div", { class: "row" }, verdictOf(portfolio), html("span", { class: "soft" }, marketText(portfolio.market))),
    figures(figuresOf(portfolio)),
    [...portfolio.warnings, ...warnings].map((warning) => notice("warn", warning)),
    html("div", { class: "weights" }, weightTable(portfolio)),
    html("p", { class: "soft" }, bindingText(portfolio), "Figures are estimates from past data."),
  );
  return [holdings, report];
}

/** @param {Portfolio} portfolio */
function verdictOf(portfolio) {
  if (portfolio.status === "optimal") {
    return badge("good", "Proved optimal");
  }
  return badge("busy", portfolio.gap === null ? "Meets every limit" : `Within ${gap(portfolio.gap)} of the optimum`);
}

/**
 * @param {Portfolio} portfolio
 * @returns {[string, string, string?][]}
 */
function figuresOf(portfolio) {
  const holdings = String(Object.keys(portfolio.weights).length);
  const isShownAnyway = ["sharpe", "variance", "return", "risk-parity", "hrp"].includes(portfolio.objective);
  const value = portfolio.unbounded ? "∞" : significant(portfolio.value, 5);
  return [
    ["Expected return", percent(portfolio.expectedReturn), "a year"],
    ["Risk", percent(portfolio.risk), "a year"],
    ["Sharpe ratio", significant(portfolio.sharpe, 5)],
    isShownAnyway ? ["Holdings", holdings] : [`Best ${measureName(portfolio.objective)}`, value],
  ];
}

/** @param {Portfolio} portfolio */
function weightTable(portfolio) {
  // An object lists the keys that are numbers first, whatever their order in the JSON.
  const weights = Object.entries(portfolio.weights).sort((one, other) => Math.abs(other[1]) - Math.abs(one[1]));
  const largest = Math.abs(weights[0]?.[1] ?? 1);
  const rows = weights.slice(0, MOST_ROWS).map(([asset, weight]) => (
    [asset, meter(weight < 0 ? "bad" : "busy", Math.abs(weight) / largest), percent(weight)]));
  const caption = weights.length > MOST_ROWS ? `The largest ${MOST_ROWS} of ${counted(weights.length, "holding")}` : "";
  return table(caption || "Holdings", [["Asset"], ["Size"], ["Weight", "number"]], rows);
}

/** @param {Portfolio} portfolio */
function bindingText(portfolio) {
  const names = [...new Set(portfolio.bindingLimits.map((limit) => labelOf(limit.name)))];
  return names.length > 0 ? `Limits that bind: ${names.join(", ")}. ` : "";
}
