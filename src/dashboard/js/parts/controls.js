// An experiment's state, and the buttons that change it.

import { callJson, experimentPath } from "../api.js";
import { html } from "../dom.js";
import { badge, button } from "./widgets.js";

/** @typedef {import("../types.js").Experiment} Experiment */

/** @type {Record<string, import("./widgets.js").Tone>} */
const TONES = { queued: "plain", running: "busy", paused: "warn", finished: "good", cancelled: "plain", failed: "bad" };

/** @type {Record<string, string | undefined>} */
const CONSEQUENCES = {
  Cancel: "It cannot be resumed. The results so far are kept.",
  Delete: "Its results are removed for good.",
};

/** @param {Experiment} experiment */
export function hasEnded(experiment) {
  return ["finished", "cancelled", "failed"].includes(experiment.status);
}

/** @param {Experiment} experiment */
export function toneOf(experiment) {
  return TONES[experiment.status] ?? "plain";
}

/** @param {Experiment} experiment */
export function stateBadge(experiment) {
  return badge(toneOf(experiment), experiment.status);
}

/**
 * @param {Experiment} experiment
 * @param {(answer: any) => void} changed Gets its new status, or `{status: "deleted"}`.
 * @param {(error: unknown) => void} failed
 */
export function controls(experiment, changed, failed) {
  return html("div", { class: "buttons" }, commandsFor(experiment).map((command) => button(
    command,
    () => carryOut(command, experiment).then((answer) => answer && changed(answer), failed),
    {
      class: CONSEQUENCES[command] ? "button risky" : "button",
      "aria-label": `${command} ${experiment.name}`,
      // Pause and Resume are one button, which so keeps the focus. No other may take the place of the one in hand.
      "data-key": command === "Resume" ? "Pause" : command,
    },
  )));
}

/** @param {Experiment} experiment */
function commandsFor(experiment) {
  if (!hasEnded(experiment)) {
    return [experiment.status === "paused" ? "Resume" : "Pause", "Cancel"];
  }
  const hasFailures = experiment.status === "failed" || (experiment.status === "finished" && experiment.runsFailed > 0);
  return hasFailures ? ["Retry", "Delete"] : ["Delete"];
}

/**
 * @param {string} command
 * @param {Experiment} experiment
 */
async function carryOut(command, experiment) {
  const consequence = CONSEQUENCES[command];
  const question = `${command} “${experiment.name}”?`;
  if (consequence && !await isConfirmed(question, consequence, `${command} the experiment`)) {
    return null;
  }

  const path = experimentPath(experiment.id);
  return command === "Delete"
    ? callJson(path, { method: "DELETE" })
    : callJson(`${path}/${command.toLowerCase()}`, { method: "POST" });
}

/**
 * @param {string} question
 * @param {string} consequence
 * @param {string} action
 * @returns {Promise<boolean>}
 */
function isConfirmed(question, consequence, action) {
  const dialog = html("dialog", { class: "card", "aria-label": question });
  const answers = html(
    "div",
    { class: "buttons" },
    button("Keep it", () => dialog.close()),
    button(action, () => dialog.close("yes"), { class: "button risky" }),
  );
  dialog.append(html("div", { class: "stack" }, html("h2", {}, question), html("p", {}, consequence), answers));
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => dialog.addEventListener("close", () => {
    dialog.remove();
    resolve(dialog.returnValue === "yes");
  }));
}
