// A proof, whose bound closes in on the best value.

import { html } from "../dom.js";
import { gap, significant, whole } from "../format.js";
import { lineChart } from "./line-chart.js";
import { withPoint } from "./teams.js";
import { card, figures } from "./widgets.js";

/** @typedef {import("./line-chart.js").Point} Point */
/** @typedef {{run: number, value: number?, bound: number, gap: number?, nodes: number?}} Proof */

/** Gathers a proof's course from one status to the next. */
export class ProofWatch {
  /** @type {Proof?} */
  #proof = null;

  #isInStatus = false;
  #isRunning = false;
  #started = 0;

  /** @type {Record<"value" | "bound" | "gap", Point[]>} */
  #curves = { value: [], bound: [], gap: [] };

  /** @param {import("../types.js").Status} status */
  note(status) {
    const proofs = proofsOf(status);
    const proof = proofs.find(({ run }) => run === this.#proof?.run) ?? proofs[0];
    this.#isInStatus = proof !== undefined;
    this.#isRunning = status.status === "running";
    if (proof === undefined) {
      return;
    }

    if (proof.run !== this.#proof?.run) {
      this.#started = performance.now();
      this.#curves = { value: [], bound: [], gap: [] };
    }
    this.#proof = proof;
    if (this.#isRunning) {
      this.#extendCurves(proof);
    }
  }

  /** Between two proofs of a running experiment the last one stays, so that the page does not jump. */
  draw() {
    const proof = this.#proof;
    if (proof === null || !(this.#isInStatus || this.#isRunning)) {
      return null;
    }

    /** @type {[string, string][]} */
    const entries = [
      ["Gap", gap(proof.gap)],
      ["Best value", significant(proof.value, 7)],
      ["Proven bound", significant(proof.bound, 7)],
    ];
    if (proof.nodes !== null) {
      entries.push(["Tree nodes", whole(proof.nodes)]);
    }
    const remark = this.#isInStatus && this.#isRunning ? "" : ", as it was last seen";
    return card(
      "Proof",
      html("span", { class: "soft" }, `Run ${whole(proof.run)}${remark}`),
      figures(entries),
      this.#curves.bound.length > 0 && html("div", { class: "halves" }, this.#charts()),
    );
  }

  /** @param {Proof} proof */
  #extendCurves(proof) {
    const seconds = (performance.now() - this.#started) / 1000;
    for (const name of /** @type {const} */ (["value", "bound", "gap"])) {
      this.#curves[name] = withPoint(this.#curves[name], seconds, proof[name]);
    }
  }

  #charts() {
    const timed = { across: "time in view", isTimed: true };
    const closing = [{ name: "gap", colour: 2, points: this.#curves.gap, shaded: true }];
    const bracket = [
      { name: "best value", colour: 0, points: this.#curves.value, holds: true },
      { name: "proven bound", colour: 1, points: this.#curves.bound },
    ];
    return [
      lineChart({ ...timed, title: "Gap", series: closing, yText: gap, showsZero: true }),
      lineChart({ ...timed, title: "Value and bound", series: bracket }),
    ];
  }
}

/**
 * @param {import("../types.js").Status} status
 * @returns {Proof[]}
 */
function proofsOf(status) {
  return status.teams.flatMap(({ run, best, bound, gap, nodes }) => {
    if (bound === null) {
      return [];
    }

    // No share can express the distance from a bound of zero.
    const distance = best === null || bound === 0 ? null : Math.abs((best - bound) / bound);
    return [{ run, value: best, bound, gap: gap ?? distance, nodes: nodes ?? null }];
  });
}
