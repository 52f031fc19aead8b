// A team's members on a circle, with an arrow for each way that migrants have lately taken.

import { html, svg } from "../dom.js";
import { counted, significant } from "../format.js";
import { coloured } from "./line-chart.js";

/** @typedef {import("../types.js").Team} Team */
/** @typedef {{x: number, y: number}} Place */

const RADIUS = 100;
const MOST_LABELLED = 12;
const BEND = 0.16;
const HEAD = 9;

/** @param {Team} team */
export function islandMap(team) {
  const count = team.members.length;
  const size = Math.min(17, Math.max(8, 0.36 * 2 * Math.PI * RADIUS / count));
  const summary = `${counted(team.memberCount, "member")}, and ${counted(team.migrations.length, "recent migration")}`;
  const arrows = waysOf(team).map((way) => arrow(way, placeOf(way.from, count), placeOf(way.to, count), size));
  const members = team.members.map((member) => memberMark(member, team, size));
  return html(
    "figure",
    { class: "chart islands" },
    html("figcaption", {}, html("h3", {}, "Members and migrations")),
    svg("svg", { viewBox: "-180 -142 360 284", role: "img", "aria-label": summary }, arrows, members),
    html(
      "ul",
      { class: "legend" },
      html("li", {}, html("i", { class: "swatch island", style: "--colour: var(--soft)" }), "island"),
      html("li", {}, html("i", { class: "swatch chain", style: "--colour: var(--soft)" }), "chain"),
      html("li", {}, html("i", { class: "key" }), "accepted"),
      html("li", {}, html("i", { class: "key refused" }), "refused"),
    ),
  );
}

/**
 * A way counts as accepted if a migrant of its latest exchange was.
 * @param {Team} team
 */
function waysOf({ migrations, members }) {
  /** @type {Map<string, import("../types.js").Migration>} */
  const ways = new Map();
  for (const migration of migrations.filter(({ from, to }) => Math.max(from, to) < members.length)) {
    const key = `${migration.from} ${migration.to}`;
    if (migration.accepted || ways.get(key)?.epoch !== migration.epoch) {
      ways.set(key, migration);
    }
  }
  return [...ways.values()];
}

/**
 * @param {number} member
 * @param {number} count
 * @returns {Place}
 */
function placeOf(member, count) {
  const angle = 2 * Math.PI * member / count;
  return count === 1 ? { x: 0, y: 0 } : { x: RADIUS * Math.sin(angle), y: -RADIUS * Math.cos(angle) };
}

/**
 * @param {import("../types.js").Member} member
 * @param {Team} team
 * @param {number} size
 */
function memberMark(member, team, size) {
  const count = team.members.length;
  const { x, y } = placeOf(member.member, count);
  /** @type {(reach: number, kind: string) => SVGElement} */
  const shape = (reach, kind) => svg("rect", {
    class: kind, x: -reach, y: -reach, width: 2 * reach, height: 2 * reach, rx: member.kind === "island" ? reach : 5,
  });

  // A label stands outside the circle, and is wider than it is high.
  const outward = count === 1 ? { x: 0, y: 1 } : { x: x / RADIUS, y: y / RADIUS };
  const label = { class: "value", x: outward.x * (size + 36), y: outward.y * (size + 17) };
  return svg(
    "g",
    { style: coloured(member.member), transform: `translate(${x} ${y})`, class: member.finished && "finished" },
    member.best === team.best && shape(size + 4, "leader"),
    shape(size, "member"),
    svg("text", { class: "name" }, String(member.member)),
    count <= MOST_LABELLED && svg("text", label, significant(member.best, 5)),
  );
}

/**
 * It bends to one side, so that the two ways between a pair lie apart.
 * @param {{from: number, accepted: boolean}} way
 * @param {Place} from
 * @param {Place} to
 * @param {number} size
 */
function arrow(way, from, to, size) {
  const bend = { x: (from.x + to.x) / 2 + BEND * (to.y - from.y), y: (from.y + to.y) / 2 - BEND * (to.x - from.x) };
  const start = towards(from, bend, size + 6);
  const tip = towards(to, bend, size + 6);
  const neck = towards(tip, bend, HEAD);
  const wing = { x: (tip.y - neck.y) / 2, y: (neck.x - tip.x) / 2 };
  const head = `M${tip.x} ${tip.y}L${neck.x + wing.x} ${neck.y + wing.y}L${neck.x - wing.x} ${neck.y - wing.y}Z`;
  return svg(
    "g",
    way.accepted ? { style: coloured(way.from) } : { class: "refused" },
    svg("path", { class: "way", d: `M${start.x} ${start.y}Q${bend.x} ${bend.y} ${neck.x} ${neck.y}` }),
    svg("path", { class: "head", d: head }),
  );
}

/**
 * @param {Place} from
 * @param {Place} goal
 * @param {number} distance
 * @returns {Place}
 */
function towards(from, goal, distance) {
  const share = distance / (Math.hypot(goal.x - from.x, goal.y - from.y) || 1);
  return { x: from.x + share * (goal.x - from.x), y: from.y + share * (goal.y - from.y) };
}
