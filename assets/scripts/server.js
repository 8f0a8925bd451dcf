// Requests to the server. One that fails to arrive is sent again until it does, and the page says so.
import { byId, messageOf, notify, pause } from "./dom.js";

const API = new URL("../../_api/", import.meta.url);
const OFFLINE = "The server is not answering. Your settings are kept, and the page will catch up when it is back.";
const PROXY_STATUSES = [404, 408, 429]; // what a proxy says while the server is away
const OTHER_BUILD_STATUS = 409; // the server runs another build than the one that this page came from

const TIMEOUT_MS = 15000;
const HEAVY_TIMEOUT_MS = 120000;
const RETRY_MS = { first: 100, increase: 500, longest: 2000 };
const TURN_WAIT_MS = { least: 300, spread: 600 }; // at random, so that waiting pages do not all ask at once
const PING_AFTER_MS = 15000; // the server is pinged once it has been silent for this long
const RELOAD_AFTER_MS = 10000;

/** The time of the server's last answer, or 0 before the first. */
let answeredAt = 0;

/**
 * The URL of one of the server's routes. It names the page's build.
 * @param {string} route with or without a query
 */
export function apiAddress(route) {
  const separator = route.includes("?") ? "&" : "?";
  return new URL(`${route}${separator}build=${document.documentElement.dataset.build}`, API);
}

/**
 * Whether a status is the server's verdict on the request, so that sending it again would not help.
 * @param {number} status
 */
function isRefusal(status) {
  if (PROXY_STATUSES.includes(status) || status === OTHER_BUILD_STATUS) return false;
  // 500 is the app's own failure, which would recur. 502 to 504 are a proxy's, and are retried.
  return status >= 400 && status <= 500;
}

/**
 * Load the page again, since the server runs another build. During a deployment some servers still run the old one,
 * so a page that has had no answer yet waits a while, lest it reload over and over.
 */
function reloadForOtherBuild() {
  const hasHadAnswer = answeredAt > 0;
  if (hasHadAnswer || performance.now() > RELOAD_AFTER_MS) location.reload();
}

/**
 * Send a request until it is answered, and return the answer. A refusal is thrown as an Error.
 * @param {string} route
 * @param {() => object} body called for every attempt, so that a retry carries the newest state
 * @param {number} timeout of each attempt, in milliseconds
 * @returns {Promise<any>}
 */
export async function post(route, body, timeout = TIMEOUT_MS) {
  for (let failures = 0; ; failures++) {
    const content = body();
    const response = await fetch(apiAddress(route), {
      method: "POST",
      body: content instanceof Blob ? content : JSON.stringify(content),
      signal: AbortSignal.timeout(timeout),
    }).catch(() => null);
    const answer = await response?.json().catch(() => null);
    const status = response?.status ?? 0;
    if (status === OTHER_BUILD_STATUS) reloadForOtherBuild();

    const isRefused = isRefusal(status);
    const hasSucceeded = response?.ok && answer;
    if (isRefused || hasSucceeded) {
      answeredAt = performance.now();
      if (byId("offline").textContent) byId("offline").textContent = "";
      if (isRefused) throw new Error(answer?.error ?? `The server refused the request (${status}).`);
      return answer;
    }
    if (failures > 0) byId("offline").textContent = OFFLINE;
    await pause(Math.min(RETRY_MS.first + RETRY_MS.increase * failures, RETRY_MS.longest));
  }
}

/**
 * Post a request for heavy work, and ask again for as long as the server says to wait for a turn.
 * Returns the answer, or null if it is no longer wanted.
 * @param {string} route
 * @param {() => object} body
 * @param {() => boolean} isWanted
 * @param {() => void} onWait
 */
export async function postInTurn(route, body, isWanted = () => true, onWait = () => {}) {
  while (isWanted()) {
    const reply = await post(route, body, HEAVY_TIMEOUT_MS);
    if (!isWanted()) break;
    if (!reply.waiting) return reply;
    onWait();
    await pause(TURN_WAIT_MS.least + TURN_WAIT_MS.spread * Math.random());
  }
  return null;
}

/**
 * The policy for the view, the runs, the files and the downloads: one request at a time, and the newest wins.
 *
 * Returns a function that asks for the work. However often that is called while the work is under way,
 * the work is done once more afterwards. Its promise resolves when nothing is left to do.
 * @param {(isNewest: () => boolean) => Promise<unknown>} work
 * @param {(message: string) => void} complain
 */
export function newest(work, complain = (message) => notify([message])) {
  let isAsked = false;
  /** @type {Promise<void> | null} */
  let working = null;

  const isNewest = () => !isAsked;

  /** @param {unknown} error */
  function complainIfNewest(error) {
    if (isNewest()) complain(messageOf(error));
  }

  async function catchUp() {
    while (isAsked) {
      isAsked = false;
      await work(isNewest).catch(complainIfNewest);
    }
    working = null;
  }

  return () => {
    isAsked = true;
    working ??= catchUp();
    return working;
  };
}

async function pingIfQuiet() {
  const hasRecentAnswer = performance.now() < answeredAt + PING_AFTER_MS;
  if (document.hidden || hasRecentAnswer) return;
  return post("ping", () => ({}));
}

/** Ping the server now and then, so that a page left alone also notices when it has gone. */
export function watchServer() {
  const ignoreRefusal = () => {};
  setInterval(newest(pingIfQuiet, ignoreRefusal), PING_AFTER_MS / 2);
}
