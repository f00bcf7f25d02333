// The documents of the API, as types. api/openapi.json describes each field.

/** @typedef {import("./exact.js").Figure} Figure */
/** @typedef {string | Figure} Id */
/** @typedef {"bounds" | "solve"} Task */
/** @typedef {"queued" | "running" | "finished" | "cancelled" | "failed"} State */
/** @typedef {"linear" | "surrogate" | "lagrangian" | "column_generation" | "combined"} Method */

/**
 * @typedef {"completed" | "time_limit" | "gap_limit" | "memory_limit" | "cancelled"
 *   | "solver_failure"} StopReason
 */

/**
 * What is sent: an input in any format, and the options of the query string.
 * @typedef {object} Submission
 * @property {Blob} body Its `type` is the content type. A `File` has a name as well.
 * @property {Record<string, string>} options
 */

/** @typedef {{ id: Id, profit: Figure, weight: Figure, quantity: number }} Item */
/** @typedef {{ id: Id, capacity: Figure, quantity: number }} Knapsack */
/** @typedef {{ name: string | null, items: Item[], knapsacks: Knapsack[] }} Instance */

/** @typedef {{ value: Figure, at_least: Figure, converged: boolean, seconds: Figure }} Bound */

/**
 * @typedef {object} Summary
 * @property {"optimal" | "feasible"} status
 * @property {StopReason | null} stop_reason
 * @property {Figure} upper_bound
 * @property {Figure} lower_bound
 * @property {Figure} gap
 * @property {Figure} seconds
 * @property {{ name: string | null, items: number, knapsacks: number }} instance
 * @property {Partial<Record<Method, Bound>>} bounds
 */

/** @typedef {{ id: Id, capacity: Figure, weight: Figure, profit: Figure, items: Id[] }} Load */
/** @typedef {{ knapsacks: Load[], unpacked: Id[] }} Packing */
/** @typedef {Summary & { packing: Packing, warnings: string[] }} Report */
/** @typedef {Summary & { state: State, elapsed: Figure }} Progress */

/**
 * @typedef {object} Job
 * @property {string} id
 * @property {Task} task
 * @property {State} state
 * @property {string} created_at
 * @property {Summary | null} summary
 * @property {Report | null} [report]
 * @property {Problem | null} error
 */

/**
 * @typedef {object} Verdict
 * @property {boolean | null} valid
 * @property {"verified" | "refuted" | "undecided" | "absent"} certificate_status
 * @property {boolean} optimality_certified
 * @property {string} detail
 * @property {string[]} problems
 */

/**
 * @typedef {object} Problem
 * @property {number} status
 * @property {string} code
 * @property {string} detail
 * @property {string} [pointer]
 * @property {string} [parameter]
 * @property {number} [line]
 * @property {number} [column]
 */

export {};
