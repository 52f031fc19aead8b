// Small pieces that pages share.

import { ApiError } from "../api.js";
import { html } from "../dom.js";

/** @typedef {import("../dom.js").Child} Child */
/** @typedef {"plain" | "busy" | "good" | "warn" | "bad"} Tone */

/**
 * @param {Tone} tone
 * @param {string} text
 */
export function badge(tone, text) {
  return html("span", { class: `badge ${tone}` }, text);
}

/**
 * @param {Tone} tone
 * @param {string} text
 */
export function notice(tone, text) {
  return html("p", { class: `notice ${tone}`, role: tone === "bad" ? "alert" : "status" }, text);
}

/**
 * An error's message, after the warnings that may explain it.
 * @param {unknown} error
 */
export function noticesOf(error) {
  const warnings = error instanceof ApiError ? error.warnings : [];
  const message = error instanceof Error ? error.message : String(error);
  return [...warnings.map((warning) => notice("warn", warning)), notice("bad", message)];
}

/**
 * What a live page says while it has no news.
 * @param {string} detail
 */
export function troubleNotice(detail) {
  return notice("warn", `Reconnecting. ${detail} This page goes on by itself.`);
}

/**
 * @param {string} text
 * @param {() => unknown} onclick
 * @param {import("../dom.js").Attributes} attributes
 */
export function button(text, onclick, attributes = {}) {
  return html("button", { type: "button", class: "button", onclick, ...attributes }, text);
}

/**
 * A bar. The figure that it shows always stands beside it as text.
 * @param {Tone} tone
 * @param {number} share
 */
export function meter(tone, share) {
  const width = Math.min(100, Math.max(0, 100 * share));
  return html("div", { class: `meter ${tone}`, "aria-hidden": "true" }, html("div", { style: `width: ${width}%` }));
}

/**
 * @param {[label: string, value: string, remark?: string][]} entries
 * @param {string} kind The list's class.
 */
export function figures(entries, kind = "figures") {
  return html("dl", { class: kind }, entries.map(([label, value, remark]) => html(
    "div",
    {},
    html("dt", {}, label),
    html("dd", {}, value, remark && html("span", { class: "soft" }, ` ${remark}`)),
  )));
}

/**
 * @param {string} title
 * @param {Child} beside What stands across from the title.
 * @param {Child[]} content
 */
export function card(title, beside, ...content) {
  const heading = html("div", { class: "row apart" }, html("h2", {}, title), beside);
  return html("section", { class: "card stack", "aria-label": title, "data-key": title }, heading, ...content);
}

/**
 * @param {string} caption
 * @param {[heading: string, kind?: string][]} columns A kind is the class of the column's cells.
 * @param {Child[][]} rows
 */
export function table(caption, columns, rows) {
  const headings = columns.map(([heading, kind]) => html("th", { scope: "col", class: kind }, heading));
  /** @param {Child[]} cells */
  const row = (cells) => html("tr", {}, cells.map((cell, column) => html("td", { class: columns[column][1] }, cell)));
  return html(
    "table",
    {},
    html("caption", {}, caption),
    html("thead", {}, html("tr", {}, headings)),
    html("tbody", {}, rows.map(row)),
  );
}

/** @param {[text: string, save: () => unknown][]} files */
export function saveButtons(files) {
  const buttons = files.map(([text, save]) => button(text, save, { "aria-label": `Save ${text}` }));
  return html("div", { class: "buttons" }, html("span", { class: "soft" }, "Save"), buttons);
}

/**
 * Has the browser save a file.
 * @param {string} name
 * @param {Blob | string} content
 */
export function download(name, content) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
