// What the daemon does not keep of a job: its input, and how its bounds moved. The browser keeps
// both for its latest jobs, in IndexedDB; where that is refused or full, until the page is left.

/** @import { Submission } from "../client/types.js" */

/** @typedef {{ seconds: number, upper: number | null, lower: number | null }} Moment */
/** @typedef {{ id: string, opened: number, submission?: Submission, trace: Moment[] }} Notes */

const JOBS_KEPT = 20;
const STORE = "jobs";

/** @type {Map<string, Notes>} Oldest first. */
const inMemory = new Map();

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
function outcome(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/** @type {Promise<IDBDatabase> | undefined} */
let database;

function openDatabase() {
  const request = indexedDB.open("mkpd", 1);
  request.onupgradeneeded = () =>
    request.result.createObjectStore(STORE, { keyPath: "id" }).createIndex("opened", "opened");
  return outcome(request);
}

/**
 * @template T
 * @param {(store: IDBObjectStore) => Promise<T>} work
 */
async function withStore(work) {
  try {
    database ??= openDatabase();
    return await work((await database).transaction(STORE, "readwrite").objectStore(STORE));
  } catch (error) {
    console.warn("Jobs' inputs and charts will not survive a reload.", error);
    return undefined;
  }
}

/**
 * A blank page for a job that this browser has not seen.
 * @param {string} id
 * @returns {Promise<Notes>}
 */
export async function recall(id) {
  const notes = inMemory.get(id) ?? (await withStore((store) => outcome(store.get(id))));
  return notes ?? { id, opened: Date.now(), trace: [] };
}

/** @param {Notes} notes */
export async function remember(notes) {
  inMemory.set(notes.id, notes);
  for (const id of [...inMemory.keys()].slice(0, -JOBS_KEPT)) inMemory.delete(id);
  await withStore(async (store) => {
    store.put(notes);
    const ids = await outcome(store.index("opened").getAllKeys());
    for (const id of ids.slice(0, -JOBS_KEPT)) store.delete(id);
  });
}
