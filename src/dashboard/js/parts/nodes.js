// The nodes and their load.

import { html } from "../dom.js";
import { MISSING, bytes, counted, percent, whole } from "../format.js";
import { badge, figures, meter, notice } from "./widgets.js";

/** @typedef {import("../types.js").ClusterNode} ClusterNode */

// A node that has left stays in view for this long, so that nobody misses it.
const FAREWELL_MILLISECONDS = 60_000;

// Processor time is sampled only now and then, and a shorter span would jump about.
const LOAD_SECONDS = 2;

/**
 * @typedef {object} Sighting
 * @property {ClusterNode} node
 * @property {number?} leftAt
 * @property {ClusterNode["usage"]} sample The usage from which the next load is measured.
 * @property {number?} cores The cores that it has lately kept busy.
 */

/** Remembers the nodes from one event to the next. */
export class NodeWatch {
  /** @type {Map<string, Sighting>} */
  #sightings = new Map();

  /** @param {ClusterNode[]} nodes */
  note(nodes) {
    const present = new Set(nodes.map((node) => node.address));
    for (const [address, sighting] of this.#sightings) {
      sighting.leftAt = present.has(address) ? null : sighting.leftAt ?? Date.now();
      if (sighting.leftAt !== null && Date.now() - sighting.leftAt > FAREWELL_MILLISECONDS) {
        this.#sightings.delete(address);
      }
    }

    for (const node of nodes) {
      const sighting = this.#sightings.get(node.address) ?? { node, leftAt: null, sample: null, cores: null };
      sighting.node = node;
      measureLoad(sighting);
      this.#sightings.set(node.address, sighting);
    }
  }

  draw() {
    return html("ul", { class: "nodes" }, [...this.#sightings.values()].map(nodeCard));
  }
}

/** @param {Sighting} sighting */
function measureLoad(sighting) {
  const { sample, node: { usage } } = sighting;
  if (usage === null || sample === null || usage.uptimeSeconds < sample.uptimeSeconds) {
    sighting.sample = usage;
    return;
  }

  const seconds = usage.uptimeSeconds - sample.uptimeSeconds;
  if (seconds >= LOAD_SECONDS) {
    sighting.cores = (usage.cpuSeconds - sample.cpuSeconds) / seconds;
    sighting.sample = usage;
  }
}

/** @param {Sighting} sighting */
function nodeCard({ node, leftAt, cores }) {
  const hasLeft = leftAt !== null;
  const heading = html("div", { class: "row apart" }, html("h3", {}, node.address), stateOf(node, hasLeft));
  return html(
    "li",
    { class: hasLeft ? "node stack gone" : "node stack", "data-key": node.address },
    html("div", {}, heading, html("p", { class: "soft" }, rolesOf(node, hasLeft))),
    hasLeft ? html("p", { class: "soft" }, "The others take over its work.") : loadOf(node, cores),
  );
}

/**
 * @param {ClusterNode} node
 * @param {boolean} hasLeft
 */
function stateOf({ reachable = true, status = "up" }, hasLeft) {
  if (hasLeft) {
    return badge("plain", "left");
  }
  if (!reachable) {
    return badge("bad", "unreachable");
  }
  return badge(status === "up" ? "good" : "warn", status);
}

/**
 * @param {ClusterNode} node
 * @param {boolean} hasLeft
 */
function rolesOf({ roles = ["worker"], activeCoordinator }, hasLeft) {
  const coordinator = activeCoordinator ? "active coordinator" : "standby coordinator";
  return roles.map((role) => (role === "coordinator" && !hasLeft ? coordinator : role)).join(", ");
}

/**
 * @param {ClusterNode} node
 * @param {number?} cores
 */
function loadOf(node, cores) {
  const computes = node.threads > 0;
  const usage = figures([
    ["Memory", node.usage === null ? MISSING : bytes(node.usage.residentBytes)],
    ["CPU", percent(cores, 0)],
    ["Running", computes ? whole(node.runsRunning) : MISSING],
    ["Runs done", computes ? whole(node.runsDone) : MISSING],
  ], "");
  const threads = computes ? `${node.busyThreads} of ${counted(node.threads, "thread")} busy` : "No compute threads";
  const experiments = [...new Set(node.running.map((run) => run.experiment))];
  const links = experiments.flatMap((id) => [" · ", html("a", { href: `#/experiments/${id}` }, id)]);
  return [
    meter("busy", computes ? node.busyThreads / node.threads : 0),
    html("p", { class: "soft" }, threads, links),
    usage,
    ...(node.warnings ?? []).map((warning) => notice("warn", warning)),
  ];
}
