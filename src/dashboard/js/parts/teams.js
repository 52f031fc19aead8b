// The runs that are being computed: one team's members, its migrations and its curves.

import { html } from "../dom.js";
import { counted, significant, whole } from "../format.js";
import { islandMap } from "./island-map.js";
import { coloured, lineChart } from "./line-chart.js";
import { button, card, table } from "./widgets.js";

/** @typedef {import("../types.js").Team} Team */
/** @typedef {import("./line-chart.js").Point} Point */

const MOST_POINTS = 240;
const FEWEST_POINTS = 3;
const FEWEST_MIGRATIONS = 6;

/** A status tells only where each member is now, so their curves are gathered here. */
export class TeamWatch {
  /** @type {Team[]} */
  #teams = [];

  /** @type {Map<number, Point[][]>} By run, and then by member. */
  #curves = new Map();

  /** @type {number?} */
  #chosen = null;

  /** @param {Team[]} teams */
  note(teams) {
    // Between two runs there may be none, and the page should not jump.
    if (teams.length === 0) {
      return;
    }
    this.#teams = teams;
    this.#curves = new Map(teams.map((team) => [team.run, extended(this.#curves.get(team.run) ?? [], team)]));
  }

  /** @param {() => void} redraw */
  draw(redraw) {
    const team = this.#teams.find(({ run }) => run === this.#chosen) ?? this.#teams[0];
    if (team === undefined || team.members.length === 0) {
      return null;
    }

    // The run in view stays in view until it ends.
    this.#chosen = team.run;
    const choices = this.#teams.map(({ run }) => button(`Run ${whole(run)}`, () => {
      this.#chosen = run;
      redraw();
    }, { "aria-pressed": String(run === team.run), "data-key": run }));
    return card(
      "Running now",
      html("div", { class: "buttons", role: "group", "aria-label": "The run to show" }, choices),
      html("p", { class: "soft" }, describe(team)),
      html("div", { class: "team" }, islandMap(team), curvesChart(team, this.#curves.get(team.run) ?? [])),
      html("div", { class: "halves" }, html("div", {}, memberTable(team)), html("div", {}, migrationTable(team))),
    );
  }
}

/**
 * Adds a point to a curve. A full one drops every second point.
 * @param {Point[]} curve
 * @param {number} x
 * @param {number?} y
 * @returns {Point[]}
 */
export function withPoint(curve, x, y) {
  // After a lost node a run goes back to its checkpoint.
  const earlier = curve.filter((point, index) => point[0] < x && (curve.length < MOST_POINTS || index % 2 === 0));
  return y === null ? earlier : [...earlier, [x, y]];
}

/**
 * @param {Point[][]} curves
 * @param {Team} team
 */
function extended(curves, team) {
  return team.members.map(({ member, epoch, best }) => withPoint(curves[member] ?? [], epoch, best));
}

/** @param {Team} team */
function describe(team) {
  const expected = team.expectedEpochs === null ? "" : ` of ${whole(team.expectedEpochs)}`;
  const shown = team.members.length < team.memberCount ? `, the first ${team.members.length} shown` : "";
  return [
    `Run ${whole(team.run)} on ${team.node}`,
    counted(team.memberCount, "member") + shown,
    team.bound === null ? `epoch ${whole(team.epoch)}${expected}` : "the search has ended, and the proof goes on",
    counted(team.evaluations, "evaluation"),
  ].join(" · ");
}

/**
 * A short run ends before its members have curves, but it brings its own.
 * @param {Team} team
 * @param {Point[][]} curves
 */
function curvesChart(team, curves) {
  if (curves.length > 1 && curves.some((curve) => curve.length >= FEWEST_POINTS)) {
    const series = team.members.map(({ member, kind }) => (
      { name: `${kind} ${member}`, colour: member, points: curves[member] }));
    return lineChart({ title: "Each member's best", across: "epoch", series });
  }

  const gains = [...team.convergence, { evaluations: team.evaluations, best: team.best }];
  const points = gains.flatMap(({ evaluations, best }) => (
    best === null ? [] : [/** @type {Point} */ ([evaluations, best])]));
  const series = [{ name: "best", colour: 0, points, holds: true }];
  return lineChart({ title: "This run's best", across: "evaluations", series });
}

/**
 * @param {Team} team
 * @param {number} member
 */
function nameOf(team, member) {
  const kind = team.members[member]?.kind ?? "member";
  return [html("i", { class: `swatch ${kind}`, style: coloured(member) }), `${kind} ${member}`];
}

/** @param {Team} team */
function memberTable(team) {
  return table(
    "Members",
    [["Member"], ["Node", "wide-only"], ["Epoch", "number"], ["Best", "number"]],
    team.members.map((member) => [
      nameOf(team, member.member),
      member.finished ? "finished" : member.node,
      whole(member.epoch),
      significant(member.best, 7),
    ]),
  );
}

/** @param {Team} team */
function migrationTable(team) {
  if (team.migrations.length === 0) {
    return [html("h3", {}, "Latest migrations"), html("p", { class: "soft" }, "Nothing has migrated in this run.")];
  }

  const latest = team.migrations.slice(-Math.max(FEWEST_MIGRATIONS, team.members.length)).reverse();
  return table(
    "Latest migrations",
    [["Epoch"], ["From"], ["To"], ["Value", "number wide-only"], ["Fate", "number"]],
    latest.map(({ epoch, from, to, value, accepted }) => [
      whole(epoch),
      nameOf(team, from),
      nameOf(team, to),
      significant(value, 7),
      accepted ? html("strong", {}, "accepted") : html("span", { class: "soft" }, "refused"),
    ]),
  );
}
