// The bar that shows one step of the lesson, of the explorations, or of the paper's figures.
// The server's views/bar.py lays out every step, with its settings, its panel and its run.
import { addToHistory, openAddress } from "./address.js";
import { clearComplaints } from "./boxes.js";
import { all, bringIntoView, byId, focusOn, notify, onClick } from "./dom.js";
import { actOnRun } from "./live.js";
import { putTableAside } from "./sizes.js";
import { openLink, set, shown } from "./view.js";

/** The id of the button that each key presses. A presenter's remote control sends the page keys. */
const KEYS = /** @type {Record<string, string>} */ ({
  ArrowLeft: "step-back",
  PageUp: "step-back",
  ArrowRight: "step-next",
  PageDown: "step-next",
  Escape: "step-close",
});

/** @type {HTMLElement | null} */
let current = null;

/** @param {number} offset −1 for the step before, and 1 for the next */
function neighbour(offset) {
  const tour = all(`#steps [data-tour=${current?.dataset.tour}]`);
  return current ? tour[tour.indexOf(current) + offset] : undefined;
}

/**
 * The panel that a step is about, or null. A server without live runs lacks their panels.
 * @param {HTMLElement | null} step
 */
const panelOf = (step) => step && document.getElementById(step.dataset.panel ?? "");

/** The plots and the scrolling leave room for the bar. */
function measureBar() {
  document.documentElement.style.setProperty("--bar", `${byId("bar").offsetHeight}px`);
}

/** @param {HTMLElement | null} step none closes the bar */
function showInBar(step) {
  if (current?.dataset.starts) actOnRun(current.dataset.starts, "close");
  current?.querySelector("details")?.removeAttribute("open");
  current?.setAttribute("hidden", "");
  panelOf(current)?.classList.remove("in-step");
  current = step;
  current?.removeAttribute("hidden");
  panelOf(current)?.classList.add("in-step");
  byId("bar").hidden = !current;
  byId("step-back").toggleAttribute("disabled", !neighbour(-1));
  byId("step-next").toggleAttribute("disabled", !neighbour(1));
  measureBar();
}

/** @param {HTMLElement} step whose settings are now on show */
function arriveAt(step) {
  if (step !== current) return; // the user has gone on meanwhile
  if (step.dataset.starts) actOnRun(step.dataset.starts, "start");
  const panel = panelOf(step);
  scrollTo(0, 0);
  if (panel) bringIntoView(panel);
}

/**
 * Go to a step. It keeps none of the settings on show, except the projector's.
 * @param {HTMLElement | undefined} step
 * @param {string} focus the id of the bar's button that is to have the keyboard's focus
 */
async function goTo(step, focus) {
  if (!step || !shown) return;
  const query = `${step.dataset.query}&projector=${shown.settings.projector}`;
  addToHistory({ step: step.id }, query);
  showInBar(step);
  focusOn(byId(focus).hasAttribute("disabled") ? byId("bar") : byId(focus));
  clearComplaints();
  notify([]);
  putTableAside();
  await openLink(query);
  arriveAt(step);
}

function close() {
  showInBar(null);
  history.replaceState(null, "");
  focusOn(all(".view.current")[0]);
  return set({ lesson: 0 });
}

/** Show the address's settings and its step. The link names a step of the lesson, and the history one of any tour. */
export async function followAddress() {
  await openAddress();
  const id = shown.state.lesson ? `lesson-${shown.state.lesson}` : history.state?.step;
  const step = id ? byId(id) : null;
  if (step === current) return;
  showInBar(step);
  if (step) arriveAt(step);
}

/**
 * An answer makes the bar taller, and its numbers are those of the panel, which must not go under it.
 * @param {Event} event
 */
function answerToggled({ target }) {
  const panel = panelOf(current);
  if (!panel || !(target instanceof HTMLDetailsElement) || !target.open) return;
  measureBar();
  bringIntoView(panel);
}

export function watchBar() {
  new ResizeObserver(measureBar).observe(byId("bar"));
  byId("bar").addEventListener("toggle", answerToggled, true); // it does not bubble
  byId("bar").addEventListener("keydown", (event) => {
    if (!(event.key in KEYS) || event.altKey || event.metaKey) return;
    event.preventDefault();
    byId(KEYS[event.key]).click();
  });
  addEventListener("popstate", followAddress);
}

onClick("[data-go]", ({ dataset: { go = "" } }) => goTo(byId(go), "step-next"));
onClick("#step-back", () => goTo(neighbour(-1), "step-back"));
onClick("#step-next", () => goTo(neighbour(1), "step-next"));
onClick("#step-close", close);
