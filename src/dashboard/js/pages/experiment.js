// One experiment: live while it runs, and then its results.

import { experimentPath } from "../api.js";
import { html, update } from "../dom.js";
import { follow } from "../events.js";
import { MISSING, clock, compact, counted, measureName, moment, percent, significant, whole } from "../format.js";
import { controls, hasEnded, stateBadge, toneOf } from "../parts/controls.js";
import { lineChart } from "../parts/line-chart.js";
import { NodeWatch } from "../parts/nodes.js";
import { ProofWatch } from "../parts/proof.js";
import { Results } from "../parts/results.js";
import { TeamWatch } from "../parts/teams.js";
import { card, figures, meter, notice, noticesOf, troubleNotice } from "../parts/widgets.js";

/** @typedef {import("../types.js").Status} Status */
/** @typedef {import("../parts/line-chart.js").Point} Point */

/**
 * @param {import("../types.js").Visit} visit
 * @param {string} id
 */
export function showExperiment(visit, id) {
  new ExperimentPage(visit, id).watch();
}

class ExperimentPage {
  #live = html("div", { class: "stack" });
  #workers = new NodeWatch();
  #teams = new TeamWatch();
  #proof = new ProofWatch();
  #stream = new AbortController();

  /** @type {Status?} */
  #status = null;

  /** @type {string?} */
  #trouble = null;

  /** @type {unknown} */
  #error = null;

  /**
   * @param {import("../types.js").Visit} visit
   * @param {string} id
   */
  constructor({ main, server, signal }, id) {
    this.id = id;
    this.server = server;
    this.signal = signal;
    this.results = new Results(signal);
    main.append(html("div", { class: "stack" }, this.#live, this.results.element));
    signal.addEventListener("abort", () => this.#stream.abort());
  }

  /** A stream begins with the present state, so nothing from before a change can follow it. */
  watch() {
    this.#stream.abort();
    this.#stream = new AbortController();
    follow(`${experimentPath(this.id)}/events`, this.#stream.signal, (name, data) => this.#hear(name, data))
      .catch((error) => this.#fail(error));
  }

  /**
   * @param {string} name
   * @param {any} data
   */
  #hear(name, data) {
    this.#trouble = name === "trouble" ? data.detail : null;
    if (name === "status") {
      this.#note(data);
    }
    this.#draw();
    return name === "status" && hasEnded(data);
  }

  /** @param {Status} status */
  #note(status) {
    this.#status = status;
    document.title = `${status.name} · ${status.status} · ActorPortfolio`;
    if (isGoing(status)) {
      this.#workers.note(status.workers);
      this.#teams.note(status.teams);
    }
    this.#proof.note(status);
    this.results.note(status);
  }

  /** @param {{status: string}} answer */
  #changed(answer) {
    this.#error = null;
    if (this.signal.aborted) {
      return;
    }
    if (answer.status === "deleted") {
      location.hash = "#/";
    } else {
      this.watch();
    }
  }

  /** @param {unknown} error */
  #fail(error) {
    this.#error = error;
    this.#draw();
  }

  #draw() {
    const status = this.#status;
    this.#live.classList.toggle("stale", this.#trouble !== null);
    update(
      this.#live,
      status && this.#heading(status),
      this.#trouble !== null && troubleNotice(this.#trouble),
      this.#error !== null && noticesOf(this.#error),
      status && [status.note, ...status.warnings].map((text) => text && notice("warn", text)),
      status !== null && status.status !== "finished" && progressCard(status),
      this.#proof.draw(),
      status !== null && isGoing(status) && [
        this.#teams.draw(() => this.#draw()),
        status.workers.length > 0 && card("Workers", null, this.#workers.draw()),
      ],
    );
  }

  /** @param {Status} status */
  #heading(status) {
    const title = html("div", { class: "row" }, html("h1", {}, status.name), stateBadge(status));
    const failed = status.runsFailed > 0 ? `, of which ${whole(status.runsFailed)} failed` : "";
    const facts = [status.id, `submitted ${moment(status.submitted)}`, counted(status.runsTotal, "run") + failed];
    const origin = html("p", { class: "soft" }, facts.join(" · "));
    const changeable = !this.server.readOnly;
    return html(
      "div",
      { class: "row apart" },
      html("div", {}, title, origin),
      changeable && controls(status, (answer) => this.#changed(answer), (error) => this.#fail(error)),
    );
  }
}

/** @param {Status} status */
function isGoing(status) {
  return status.status === "running" || status.status === "queued";
}

/** @param {Status} status */
function progressCard(status) {
  const share = status.runsDone / status.runsTotal;
  const bestLabel = `Best ${measureName(status.bestMeasure)}`;
  /** @type {[string, string, string?][]} */
  const entries = [["Runs done", whole(status.runsDone), `of ${whole(status.runsTotal)}`]];
  if (isGoing(status)) {
    entries.push(["Time left", status.secondsLeft === null ? MISSING : clock(status.secondsLeft)]);
    entries.push([bestLabel, significant(status.best)]);
  } else {
    entries.push(["Progress", percent(Math.floor(100 * share) / 100, 0)]);
  }
  entries.push(["Runs failed", whole(status.runsFailed)]);
  return html(
    "section",
    { class: "card stack", "aria-label": "Progress", "data-key": "Progress" },
    html("h2", { class: "unseen" }, "Progress"),
    figures(entries),
    meter(toneOf(status), share),
    // A lone run has charts of its own below.
    isGoing(status) && status.runsTotal > 1 && html("div", { class: "halves" }, convergenceCharts(status, bestLabel)),
  );
}

/**
 * @param {Status} status
 * @param {string} bestLabel
 */
function convergenceCharts(status, bestLabel) {
  // The history is thinned, so its last point is brought up to date.
  const latest = { ...status, seconds: status.convergence.at(-1)?.seconds ?? 0 };
  const convergence = [...status.convergence.slice(0, -1), latest];
  /** @type {Point[]} */
  const bests = convergence.flatMap(({ seconds, best }) => (best === null ? [] : [[seconds, best]]));
  /** @type {Point[]} */
  const runs = convergence.map(({ seconds, runsDone }) => [seconds, runsDone]);
  const timed = { across: "time", isTimed: true };
  const best = { name: "best", colour: 0, points: bests, holds: true, shaded: true };
  const done = { name: "runs", colour: 2, points: runs, shaded: true };
  return [
    lineChart({ ...timed, title: `${bestLabel} so far`, series: [best] }),
    lineChart({ ...timed, title: "Runs done", series: [done], yText: compact, isWhole: true }),
  ];
}
