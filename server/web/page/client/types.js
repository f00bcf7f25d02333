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

/** @typedef {Record<string, Figure>} ByName Amounts by resource, or by knapsack id. */

/**
 * @typedef {object} Item
 * @property {Id} id
 * @property {Figure | ByName} profit
 * @property {Figure | ByName} weight
 * @property {number} quantity
 * @property {boolean} [required]
 * @property {Id[]} [allowed]
 * @property {Id[]} [requires]
 * @property {ByName} [uses]
 * @property {Id} [class]
 */

/**
 * @typedef {object} KnapsackRules
 * @property {ByName} [limits]
 * @property {Figure} [max_items]
 * @property {Figure} [max_classes]
 * @property {Figure} [cost]
 */

/** @typedef {KnapsackRules & { id: Id, capacity: Figure, quantity: number | "unlimited" }} Knapsack */
/** @typedef {{ name: string | null, items: Item[], knapsacks: Knapsack[] }} Instance */

/** @typedef {{ value: Figure, at_least: Figure, converged: boolean, seconds: Figure }} Bound */

/**
 * @typedef {object} Summary
 * @property {"optimal" | "feasible" | "infeasible" | "unknown"} status
 * @property {"profit" | "cost" | "knapsacks"} [objective] Only with rules.
 * @property {string | null} [cause]
 * @property {StopReason | null} stop_reason
 * @property {Figure | null} upper_bound
 * @property {Figure | null} lower_bound
 * @property {Figure | null} gap
 * @property {Figure} seconds
 * @property {{ name: string | null, items: number, knapsacks: number, unlimited?: boolean }} instance
 * @property {Partial<Record<Method, Bound>>} bounds
 */

/**
 * @typedef {object} Contents
 * @property {Id[]} items
 * @property {Figure} weight
 * @property {Figure} profit
 * @property {ByName} [uses]
 * @property {number} [classes]
 */

/** @typedef {KnapsackRules & Contents & { id: Id, capacity: Figure }} Load */
/** @typedef {{ knapsacks: Load[], unpacked: Id[], cost: Figure, knapsacks_used: number }} Packing */
/** @typedef {Summary & { packing: Packing | null, warnings: string[] }} Report */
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
 * @property {boolean} infeasibility_certified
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
