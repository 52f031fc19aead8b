// The first page: the experiments, and the nodes that run them.

import { html, update } from "../dom.js";
import { follow } from "../events.js";
import { MISSING, bytes, clock, counted, measureName, moment, significant, whole } from "../format.js";
import { controls, stateBadge, toneOf } from "../parts/controls.js";
import { NodeWatch } from "../parts/nodes.js";
import { button, card, figures, meter, notice, noticesOf, troubleNotice } from "../parts/widgets.js";

/** @typedef {import("../types.js").Experiment} Experiment */

const PAGE_SIZE = 10;

// Coming back from an experiment leads to the same part of the list.
let offset = 0;

/** @param {import("../types.js").Visit} visit */
export function showOverview(visit) {
  new Overview(visit).turnTo(offset);
}

class Overview {
  #root = html("div", { class: "stack" });
  #nodes = new NodeWatch();
  #stream = new AbortController();

  /** @type {import("../types.js").Cluster?} */
  #cluster = null;

  /** @type {import("../types.js").ExperimentPage?} */
  #page = null;

  /** @type {string?} */
  #trouble = null;

  /** @type {unknown} */
  #error = null;

  /** @param {import("../types.js").Visit} visit */
  constructor({ main, server, signal }) {
    this.server = server;
    main.append(this.#root);
    signal.addEventListener("abort", () => this.#stream.abort());
    this.signal = signal;
  }

  /** @param {number} first */
  turnTo(first) {
    if (this.signal.aborted) {
      return;
    }
    offset = first;
    this.#stream.abort();
    this.#stream = new AbortController();
    const path = `api/v1/events?offset=${offset}&limit=${PAGE_SIZE}`;
    follow(path, this.#stream.signal, (name, data) => this.#hear(name, data)).catch((error) => this.#fail(error));
  }

  /**
   * @param {string} name
   * @param {any} data
   */
  #hear(name, data) {
    if (name === "cluster") {
      this.#cluster = data;
      this.#nodes.note(data.nodes);
    } else if (name === "experiments") {
      this.#page = data;
      this.#trouble = null;
    } else if (name === "trouble") {
      this.#trouble = data.detail;
    }

    const isPastTheEnd = name === "experiments" && offset > 0 && data.experiments.length === 0;
    if (isPastTheEnd) {
      this.turnTo(lastOffset(data.total));
    } else {
      this.#draw();
    }
    return isPastTheEnd;
  }

  /** @param {unknown} error */
  #fail(error) {
    this.#error = error;
    this.#draw();
  }

  #draw() {
    const note = this.#trouble === null ? this.#cluster?.note : null;
    const start = !this.server.readOnly && html("a", { class: "button main", href: "#/submit" }, "New experiment");
    const kind = this.server.embedded ? "An embedded node, inside the server" : "";
    this.#root.classList.toggle("stale", this.#trouble !== null);
    update(
      this.#root,
      html("h1", { class: "unseen" }, "Overview"),
      this.#trouble !== null && troubleNotice(this.#trouble),
      note && notice("warn", note),
      this.#error !== null && noticesOf(this.#error),
      html("section", { class: "card", "aria-label": "Totals" }, this.#totals()),
      this.#page && card("Experiments", start, this.#list(this.#page), this.#pager(this.#page)),
      this.#cluster && card("Nodes", html("span", { class: "soft" }, kind), this.#nodes.draw()),
    );
  }

  #totals() {
    const nodes = this.#cluster?.nodes ?? [];
    const up = nodes.filter((node) => node.reachable && node.status === "up");
    /** @param {(node: typeof nodes[number]) => number} figure */
    const sum = (figure) => up.reduce((total, node) => total + figure(node), 0);
    const memory = sum((node) => node.usage?.residentBytes ?? 0);
    return figures([
      ["Nodes up", whole(up.length), `of ${whole(nodes.length)}`],
      ["Threads busy", whole(sum((node) => node.busyThreads)), `of ${whole(sum((node) => node.threads))}`],
      ["Memory in use", memory > 0 ? bytes(memory) : MISSING],
      ["Experiments", this.#page === null ? MISSING : whole(this.#page.total)],
    ]);
  }

  /** @param {import("../types.js").ExperimentPage} page */
  #list({ experiments }) {
    if (experiments.length === 0) {
      const hint = "There are no experiments yet. One compares algorithms or settings over many seeds.";
      return html("p", { class: "empty" }, hint);
    }

    // A stream begins with the present state, so opening it again shows a change at once.
    const changed = () => {
      this.#error = null;
      this.turnTo(offset);
    };
    /** @param {Experiment} experiment */
    const controlsOf = (experiment) => controls(experiment, changed, (error) => this.#fail(error));
    const rows = experiments.map((one) => experimentRow(one, !this.server.readOnly && controlsOf(one)));
    return html("ul", { class: "experiments" }, rows);
  }

  /** @param {import("../types.js").ExperimentPage} page */
  #pager({ total, offset: first, experiments }) {
    if (total <= PAGE_SIZE) {
      return null;
    }

    /** @type {(text: string, goal: number) => HTMLElement} */
    const turn = (text, goal) => button(text, () => this.turnTo(goal), { "aria-disabled": goal === first && "true" });
    return html(
      "nav",
      { class: "row apart", "aria-label": "Pages of experiments" },
      html("p", { class: "soft" }, `${whole(first + 1)} to ${whole(first + experiments.length)} of ${whole(total)}`),
      html(
        "div",
        { class: "buttons" },
        turn("Newest", 0),
        turn("Newer", Math.max(0, first - PAGE_SIZE)),
        turn("Older", Math.min(lastOffset(total), first + PAGE_SIZE)),
        turn("Oldest", lastOffset(total)),
      ),
    );
  }
}

/** @param {number} total */
function lastOffset(total) {
  return PAGE_SIZE * Math.max(0, Math.ceil(total / PAGE_SIZE) - 1);
}

/**
 * @param {Experiment} experiment
 * @param {import("../dom.js").Child} buttons
 */
function experimentRow(experiment, buttons) {
  const { id, runsDone, runsTotal, runsFailed, secondsLeft, best } = experiment;
  const failed = runsFailed > 0 ? `, ${whole(runsFailed)} failed` : "";
  const counts = html(
    "div",
    { class: "row apart soft" },
    html("span", {}, `${whole(runsDone)} of ${counted(runsTotal, "run")}${failed}`),
    secondsLeft !== null && html("span", {}, `about ${clock(secondsLeft)} left`),
  );
  const title = html("a", { href: `#/experiments/${id}` }, experiment.name);
  const measure = html("p", { class: "soft" }, `best ${measureName(experiment.bestMeasure)}`);
  return html(
    "li",
    { "data-key": id },
    html("div", { class: "title" }, title, html("p", { class: "soft" }, `${id} · ${moment(experiment.submitted)}`)),
    html("div", { class: "state" }, stateBadge(experiment)),
    html("div", { class: "progress" }, meter(toneOf(experiment), runsDone / runsTotal), counts),
    html("div", { class: "best" }, best !== null && [significant(best), measure]),
    buttons,
    experiment.note && html("p", { class: "note soft" }, experiment.note),
  );
}
