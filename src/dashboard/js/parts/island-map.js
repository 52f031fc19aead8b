// A team's members on a circle, with an arrow for each way that migrants have lately taken.

import { html, svg } from "../dom.js";
import { counted, significant } from "../format.js";
import { coloured } from "./line-chart.js";

/** @typedef {import("../types.js").Team} Team */
/** @typedef {{x: number, y: number}} Place */

/**
 * @typedef {object} Layout
 * @property {number} count
 * @property {boolean} isCrowded Then the values give their room to a wider circle.
 * @property {number} radius
 * @property {number} size A member's own radius.
 */

const MOST_LABELLED = 12;
const MOST_SPACIOUS = 9;
const BEND = 0.16;
const INWARD = 0.55;
const HEAD = 9;

/** @param {Team} team */
export function islandMap(team) {
  const layout = layoutFor(team.members.length);
  const summary = `${counted(team.memberCount, "member")}, and ${counted(team.migrations.length, "recent migration")}`;
  const arrows = waysOf(team).map((way) => arrow(way, layout));
  const members = team.members.map((member) => memberMark(member, team, layout));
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
 * @param {number} count
 * @returns {Layout}
 */
function layoutFor(count) {
  const isCrowded = count > MOST_LABELLED;
  const radius = isCrowded ? 126 : 100;
  return { count, isCrowded, radius, size: Math.min(17, 0.8 * Math.PI * radius / count) };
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
 * @param {Layout} layout
 * @returns {Place}
 */
function placeOf(member, { count, radius }) {
  const angle = 2 * Math.PI * member / count;
  return count === 1 ? { x: 0, y: 0 } : { x: radius * Math.sin(angle), y: -radius * Math.cos(angle) };
}

/**
 * @param {import("../types.js").Member} member
 * @param {Team} team
 * @param {Layout} layout
 */
function memberMark(member, team, layout) {
  const { count, isCrowded, radius, size } = layout;
  const { x, y } = placeOf(member.member, layout);
  const leads = member === team.members.find(({ best }) => best === team.best);
  /** @type {(reach: number, kind: string) => SVGElement} */
  const shape = (reach, kind) => svg("rect", {
    class: kind, x: -reach, y: -reach, width: 2 * reach, height: 2 * reach, rx: member.kind === "island" ? reach : 5,
  });

  // A label stands outside the circle, and is wider than it is high.
  const outward = count === 1 ? { x: 0, y: 1 } : { x: x / radius, y: y / radius };
  const label = { class: "value", x: outward.x * (size + 36), y: outward.y * (size + 17) };
  return svg(
    "g",
    { style: coloured(member.member), transform: `translate(${x} ${y})`, class: member.finished && "finished" },
    leads && shape(size + 4, "leader"),
    shape(size, "member"),
    svg("text", { class: "name", "font-size": Math.min(13, size) }, String(member.member)),
    !isCrowded && svg("text", label, significant(member.best, 5)),
  );
}

/**
 * Where an arrow is drawn towards on its way. The two ways between a pair lie apart.
 * @param {Place} from
 * @param {Place} to
 * @param {boolean} isClear Whether there is room for it between the two.
 * @returns {Place}
 */
function bendOf(from, to, isClear) {
  const middle = { x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 };
  const aside = { x: middle.x + BEND * (to.y - from.y), y: middle.y - BEND * (to.x - from.x) };
  return isClear ? aside : { x: INWARD * aside.x, y: INWARD * aside.y };
}

/**
 * @param {import("../types.js").Migration} way
 * @param {Layout} layout
 */
function arrow(way, layout) {
  const from = placeOf(way.from, layout);
  const to = placeOf(way.to, layout);
  const areNeighbours = [1, layout.count - 1].includes(Math.abs(way.to - way.from));
  const bend = bendOf(from, to, areNeighbours && layout.count <= MOST_SPACIOUS);
  const start = towards(from, bend, layout.size + 6);
  const tip = towards(to, bend, layout.size + 6);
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
