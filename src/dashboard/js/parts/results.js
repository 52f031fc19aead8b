// An experiment's results: its report, and the files to save.

import { call, experimentPath } from "../api.js";
import { html, update } from "../dom.js";
import { counted } from "../format.js";
import { hasEnded } from "./controls.js";
import { reportFrame } from "./report.js";
import { button, download, noticesOf, saveButtons } from "./widgets.js";

/** @typedef {import("../types.js").Experiment} Experiment */

const FILES = [
  { text: "CSV of cells", query: "format=csv", ending: "-cells.csv" },
  { text: "CSV of runs", query: "format=csv&runs=true", ending: "-runs.csv" },
  { text: "JSON", query: "format=json", ending: ".json" },
  { text: "Report", query: "format=html", ending: ".html" },
];

/** Statistics cost the server time, so an experiment that goes on has its report made only on request. */
export class Results {
  #heading = html("div", { class: "row apart" });
  #messages = html("div", { class: "stack" });
  #report = html("div");

  /** @type {string?} The state of the experiment when its report was last asked for. */
  #shown = null;

  /** @type {AbortSignal} */
  #signal;

  element = html(
    "section",
    { class: "card stack", "aria-label": "Results", hidden: true },
    this.#heading,
    this.#messages,
    this.#report,
  );

  /** @param {AbortSignal} signal */
  constructor(signal) {
    this.#signal = signal;
  }

  /** @param {import("../types.js").Status} experiment */
  note(experiment) {
    // A proof that was stopped has a portfolio and a bound to show, though its run has not ended.
    const hasResults = experiment.runsDone > 0 || (experiment.status !== "running" && experiment.teams.length > 0);
    const isBehind = this.#shown !== stateOf(experiment);
    const show = this.#shown === null ? "Show the results so far" : "Update the report";
    this.element.hidden = !hasResults;
    update(
      this.#heading,
      html(
        "div",
        { class: "row" },
        html("h2", {}, "Results"),
        !hasEnded(experiment) && button(show, () => this.#load(experiment), { class: "button main" }),
      ),
      saveButtons(FILES.map(({ text, query, ending }) => [text, () => this.#save(experiment, query, ending)])),
    );
    if (hasEnded(experiment) && hasResults && isBehind) {
      this.#load(experiment);
    }
  }

  /** @param {Experiment} experiment */
  async #load(experiment) {
    const state = stateOf(experiment);
    this.#shown = state;
    update(this.#messages, html("p", { class: "soft" }, `Summing up ${counted(experiment.runsDone, "run")}…`));
    const report = await this.#fetch(experiment, "format=html");
    if (report !== null && this.#shown === state) {
      this.#report.replaceChildren(reportFrame(await report.text()));
    }
  }

  /**
   * @param {Experiment} experiment
   * @param {string} query
   * @param {string} ending
   */
  async #save(experiment, query, ending) {
    const content = await this.#fetch(experiment, query);
    if (content !== null) {
      download(experiment.id + ending, content);
    }
  }

  /**
   * @param {Experiment} experiment
   * @param {string} query
   */
  async #fetch(experiment, query) {
    try {
      const response = await call(`${experimentPath(experiment.id)}/results?${query}`, { signal: this.#signal });
      const content = await response.blob();
      update(this.#messages);
      return content;
    } catch (error) {
      update(this.#messages, noticesOf(error));
      return null;
    }
  }
}

/** @param {Experiment} experiment */
function stateOf({ status, runsDone, runsFailed }) {
  return `${status} ${runsDone} ${runsFailed}`;
}
