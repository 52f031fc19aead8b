// The parts of the API's JSON that the dashboard reads. /openapi/v1.json has the rest.

/**
 * @typedef {object} Server
 * @property {string} version
 * @property {boolean} embedded
 * @property {boolean} readOnly
 * @property {number} maxUploadBytes
 */

/**
 * @typedef {object} Worker
 * @property {string} address
 * @property {number} threads
 * @property {number} busyThreads
 * @property {number} runsRunning
 * @property {number} runsDone
 * @property {{residentBytes: number, cpuSeconds: number, uptimeSeconds: number}?} usage
 * @property {{experiment: string, run: number}[]} running
 */

/**
 * @typedef {object} Membership
 * @property {string[]} roles
 * @property {string} status
 * @property {boolean} reachable
 * @property {boolean} activeCoordinator
 * @property {string[]} warnings
 */

/** @typedef {Worker & Partial<Membership>} ClusterNode */

/** @typedef {{nodes: ClusterNode[], note: string?}} Cluster */

/**
 * @typedef {object} Experiment
 * @property {string} id
 * @property {string} name
 * @property {string} status
 * @property {number} runsDone
 * @property {number} runsTotal
 * @property {number} runsFailed
 * @property {string} submitted
 * @property {number?} secondsLeft
 * @property {string?} bestMeasure
 * @property {number?} best
 * @property {string?} note
 */

/** @typedef {{total: number, offset: number, experiments: Experiment[]}} ExperimentPage */

/**
 * @typedef {object} Liveness
 * @property {string[]} warnings
 * @property {Worker[]} workers
 * @property {Team[]} teams
 * @property {{seconds: number, runsDone: number, best: number?}[]} convergence
 */

/** @typedef {Experiment & Liveness} Status */

/**
 * @typedef {object} Team
 * @property {number} run
 * @property {string} node
 * @property {number} epoch
 * @property {number?} expectedEpochs
 * @property {number} evaluations
 * @property {number?} best
 * @property {number?} bound
 * @property {number?} [gap]
 * @property {number?} [nodes]
 * @property {number} memberCount
 * @property {Member[]} members
 * @property {Migration[]} migrations
 * @property {{evaluations: number, best: number?}[]} convergence
 */

/** @typedef {{member: number, kind: string, epoch: number, best: number?, finished: boolean, node: string}} Member */

/** @typedef {{epoch: number, from: number, to: number, value: number?, accepted: boolean}} Migration */

/** @typedef {{assets: number, periods: number, from: string?, to: string?}} Market */

/**
 * @typedef {object} Portfolio
 * @property {string} objective
 * @property {number?} value
 * @property {boolean} [unbounded]
 * @property {number?} sharpe
 * @property {number?} expectedReturn
 * @property {number?} risk
 * @property {Record<string, number>} weights
 * @property {string} status
 * @property {number?} gap
 * @property {number} seconds
 * @property {{name: string}[]} bindingLimits
 * @property {Market} market
 * @property {string[]} warnings
 */

/** @typedef {{type?: string | string[], enum?: string[], format?: string, description?: string}} Schema */

/**
 * What a page is given.
 * @typedef {object} Visit
 * @property {HTMLElement} main Where it draws.
 * @property {Server} server
 * @property {AbortSignal} signal Set when the user leaves the page.
 */

export {};
