// A client for the daemon's public API. Nothing in this folder knows about the page, so it can be
// copied into another.

import { readEvents } from "./events.js";
import { parseExactly } from "./exact.js";

/** @import { Instance, Job, Problem, Progress, Report, Submission, Verdict } from "./types.js" */

const RETRY_MILLISECONDS = 1000;

/** The daemon's refusal. Any other error means that there was no answer. */
export class Refusal extends Error {
  /** @param {Problem} problem */
  constructor(problem) {
    super(problem.detail);
    this.problem = problem;
  }
}

/** @param {Job} job */
export function hasEnded(job) {
  return job.state !== "queued" && job.state !== "running";
}

export class Client {
  /**
   * @param {string | URL} base The daemon's address. A path in it ends with a slash.
   * @param {object} [credentials]
   * @param {string} [credentials.token]
   * @param {(wasRefused: boolean) => Promise<string>} [credentials.askForToken] Called on a 401.
   *   The call is repeated with the token that it gives, unless that is empty.
   */
  constructor(base, { token = "", askForToken = async () => "" } = {}) {
    this.base = base;
    this.token = token;
    this.askForToken = askForToken;
  }

  /**
   * @param {string} path
   * @param {Record<string, string>} [query]
   */
  url(path, query = {}) {
    const url = new URL(path, this.base);
    url.search = Object.entries(query)
      .map((pair) => pair.map(encodeURIComponent).join("="))
      .join("&");
    return url;
  }

  /**
   * @param {Submission} submission
   * @returns {Promise<Job>}
   */
  submit({ body, options }) {
    return this.#json(this.url("v1/jobs", options), { method: "POST", body });
  }

  /**
   * @param {string} id
   * @param {AbortSignal} [signal]
   * @returns {Promise<Job>}
   */
  job(id, signal) {
    return this.#json(this.url(`v1/jobs/${id}`), { signal });
  }

  /**
   * @param {number} limit
   * @returns {Promise<Job[]>}
   */
  async recentJobs(limit) {
    return (await this.#json(this.url("v1/jobs", { limit: String(limit) }))).jobs;
  }

  /**
   * @param {string} id
   * @returns {Promise<Job>}
   */
  cancel(id) {
    return this.#json(this.url(`v1/jobs/${id}/cancel`), { method: "POST" });
  }

  /**
   * The synchronous call, which keeps nothing.
   * @param {Submission} submission
   * @param {AbortSignal} [signal]
   * @returns {Promise<Report>}
   */
  bounds({ body, options }, signal) {
    return this.#json(this.url("v1/bounds", options), { method: "POST", body, signal });
  }

  /**
   * The submission as the daemon reads it, whatever its format.
   * @param {Submission} submission
   * @param {AbortSignal} [signal]
   * @returns {Promise<Instance>}
   */
  instance({ body, options }, signal) {
    return this.#json(this.url("v1/instance", options), { method: "POST", body, signal });
  }

  /**
   * @param {Instance} instance
   * @param {Report} report
   * @param {AbortSignal} [signal]
   * @returns {Promise<Verdict>}
   */
  verify(instance, report, signal) {
    const body = new Blob([JSON.stringify({ instance, report })], { type: "application/json" });
    return this.#json(this.url("v1/verify"), { method: "POST", body, signal });
  }

  /**
   * Yields a job's progress until it ends. A job outlives a restart of the daemon, so when the
   * stream is cut this yields null and subscribes again.
   * @param {string} id
   * @param {AbortSignal} [signal]
   * @returns {AsyncGenerator<Progress | null>}
   */
  async *follow(id, signal) {
    for (;;) {
      try {
        const response = await this.#send(this.url(`v1/jobs/${id}/events`), { signal });
        for await (const { name, data } of readEvents(response)) {
          if (name === "done") return;
          if (name === "progress") yield parseExactly(data);
        }
      } catch (error) {
        if (signal?.aborted || (error instanceof Refusal && error.problem.status < 500))
          throw error;
      }
      yield null;
      await new Promise((resolve) => setTimeout(resolve, RETRY_MILLISECONDS));
    }
  }

  /**
   * @param {URL} url
   * @param {RequestInit} [init]
   */
  async #json(url, init = {}) {
    const response = await this.#send(url, init);
    return parseExactly(await response.text());
  }

  /**
   * @param {URL} url
   * @param {RequestInit} init
   * @returns {Promise<Response>}
   */
  async #send(url, init) {
    for (;;) {
      const sent = this.token;
      const headers = new Headers(sent ? { Authorization: `Bearer ${sent}` } : {});
      const response = await fetch(url, { ...init, headers });
      if (response.ok) return response;

      const problem = await readProblem(response);
      if (response.status !== 401) throw new Refusal(problem);
      if (this.token === sent) this.token = await this.askForToken(sent !== "");
      if (!this.token) throw new Refusal(problem);
    }
  }
}

/**
 * @param {Response} response
 * @returns {Promise<Problem>}
 */
async function readProblem(response) {
  if (response.headers.get("Content-Type") === "application/problem+json") return response.json();
  const { status } = response;
  return { status, code: "proxy_error", detail: `a server in between answered HTTP ${status}` };
}
