// A running proof, whose bound closes in on the best value.

import { html } from "../dom.js";
import { gap, significant, whole } from "../format.js";
import { lineChart } from "./line-chart.js";
import { withPoint } from "./teams.js";
import { card, figures } from "./widgets.js";

/** @typedef {import("./line-chart.js").Point} Point */
/** @typedef {{run: number, value: number, bound: number, gap: number}} Proof */

/** Gathers a proof's course from one status to the next. */
export class ProofWatch {
  /** @type {Proof?} */
  #proof = null;

  #hasEnded = false;
  #started = 0;

  /** @type {Record<"value" | "bound" | "gap", Point[]>} */
  #curves = { value: [], bound: [], gap: [] };

  /** @param {import("../types.js").Status} status */
  note(status) {
    const proofs = proofsOf(status);
    const proof = proofs.find(({ run }) => run === this.#proof?.run) ?? proofs[0];
    this.#hasEnded = proof === undefined;
    if (proof === undefined) {
      return;
    }

    if (proof.run !== this.#proof?.run) {
      this.#started = performance.now();
      this.#curves = { value: [], bound: [], gap: [] };
    }
    this.#proof = proof;
    const seconds = (performance.now() - this.#started) / 1000;
    for (const name of /** @type {const} */ (["value", "bound", "gap"])) {
      this.#curves[name] = withPoint(this.#curves[name], seconds, proof[name]);
    }
  }

  draw() {
    const proof = this.#proof;
    if (proof === null) {
      return null;
    }

    const timed = { across: "time in view", isTimed: true };
    const bracket = [
      { name: "best value", colour: 0, points: this.#curves.value, holds: true },
      { name: "proven bound", colour: 1, points: this.#curves.bound },
    ];
    const closing = [{ name: "gap", colour: 2, points: this.#curves.gap, shaded: true }];
    return card(
      "Proof",
      html("span", { class: "soft" }, `Run ${whole(proof.run)}${this.#hasEnded ? ", as it was last seen" : ""}`),
      figures([
        ["Gap", gap(proof.gap)],
        ["Best value", significant(proof.value, 7)],
        ["Proven bound", significant(proof.bound, 7)],
      ]),
      html(
        "div",
        { class: "halves" },
        lineChart({ ...timed, title: "Gap", series: closing, yText: gap, showsZero: true }),
        lineChart({ ...timed, title: "Value and bound", series: bracket }),
      ),
    );
  }
}

/**
 * @param {import("../types.js").Status} status
 * @returns {Proof[]}
 */
function proofsOf(status) {
  return status.teams.flatMap(({ run, best, bound }) => {
    if (best === null || bound === null) {
      return [];
    }
    return [{ run, value: best, bound, gap: Math.abs(best - bound) / (Math.abs(bound) || 1) }];
  });
}
