// Live runs. The state stays here, and the server is asked for one short chunk at a time.
import { all, announce, byId, onClick, pause, writeLines } from "./dom.js";
import { showParticles } from "./particles.js";
import { draw } from "./plots.js";
import { addResult } from "./results.js";
import { newest, postInTurn } from "./server.js";
import { modelSettings } from "./settings.js";
import { nowShows } from "./staleness.js";
import { look, onShown, refresh, sceneOf, shownQuery } from "./view.js";

const WAITING = "Waiting for a turn: the server is busy with other people's runs.";
const COMPILING = "The server's first run takes some seconds to prepare.";
const COMPILING_AFTER_MS = 1000; // the server is said to be preparing if its first answer takes longer
const ANNOUNCE_EVERY_MS = 20000; // between results read out by a screen reader
const PLOT_EVERY_MS = 1000; // between redraws of the main plot with the result so far
const SLIDER_REST_MS = 150; // before following a slider, which may still be moving
const CHUNK_GAP_MS = 80; // between chunks, in which a waiting run can take its turn

/**
 * The entries of an object that have one of some names.
 * @param {Record<string, unknown>} object
 * @param {string[]} names
 */
function pick(object, names) {
  const present = names.filter((name) => name in object);
  return Object.fromEntries(present.map((name) => [name, object[name]]));
}

class LiveRun {
  /**
   * The values of its inputs that the run belongs to, as in {size_table: {…}, query: {d: "3", eta: "0.4"}}.
   * @type {{query: object} | null}
   */
  settings = null;
  /** @type {object | null} the server's whole state of the run, which goes back with the next request */
  run = null;
  /** @type {string[]} the server's last lines of status */
  lines = [];
  /** @type {string[]} the ids of the plots that it draws */
  plots = [];
  isRunning = false;
  /** Whether it was running when its status was last shown. */
  wasRunning = false;
  /** Whether a slider has just moved it to other settings. */
  isMovedBySlider = false;
  /** The settings that change only how it is drawn, as JSON. */
  appearance = "";
  announcedAt = Number.NEGATIVE_INFINITY;
  plottedAt = Number.NEGATIVE_INFINITY;

  /** @param {HTMLElement} status the element that declares the run */
  constructor(status) {
    const { live = "", inputs = "", results = "", follows } = status.dataset;
    this.status = status;
    this.kind = live;
    this.view = status.closest(".view")?.id.replace("view-", "");
    this.inputs = inputs.split(" ");
    this.resultsField = results;
    this.followsSliders = follows === "true";
    // Each start, stop or reset asks again, and the answer to an earlier request is dropped.
    this.ask = newest(
      (isNewest) => this.work(isNewest),
      (message) => {
        this.isRunning = false;
        this.showStatus(message);
      },
    );
  }

  /** The values on show of the run's inputs. Those are settings, and any other parts of the scene that it declares. */
  inputsOnShow() {
    const scene = sceneOf(shownQuery(), "stamps");
    return { ...pick(scene, this.inputs), query: pick(shownQuery(), this.inputs) };
  }

  get haveInputsChanged() {
    return JSON.stringify(this.settings) !== JSON.stringify(this.inputsOnShow());
  }

  /** The scene to send to the server: the one on show, but with the run's own view, inputs and state. */
  scene() {
    const query = { ...shownQuery(), view: this.view, ...this.settings?.query };
    return { ...this.settings, query, run: this.run, ...look() };
  }

  /** @param {string[]} remarks lines to follow the server's */
  showStatus(...remarks) {
    writeLines(this.status.id, "p", [...this.lines, ...remarks]);
    this.status.dataset.running = String(this.isRunning);
    this.updateButtons();
    this.announceResult(remarks);
    this.wasRunning = this.isRunning;
  }

  /** Enable Start or Stop, and disable the other. The focus moves off a button before it is disabled. */
  updateButtons() {
    // A button with data-set, such as Explore's "Simulate this state", also changes the view, and stays enabled.
    const buttonFor = (/** @type {string} */ action) =>
      all(`[data-run=${this.kind}][data-action=${action}]:not([data-set])`)[0];
    const enabled = buttonFor(this.isRunning ? "stop" : "start");
    const disabled = buttonFor(this.isRunning ? "start" : "stop");
    enabled.removeAttribute("disabled");
    if (document.activeElement === disabled) enabled.focus({ preventScroll: true });
    disabled.setAttribute("disabled", "");
  }

  /**
   * Tell a screen reader the result: now and then during the run, and once when it stops.
   * @param {string[]} remarks
   */
  announceResult(remarks) {
    const isDue = this.isRunning && performance.now() > this.announcedAt + ANNOUNCE_EVERY_MS;
    const hasJustStopped = this.wasRunning && !this.isRunning;
    const hasResult = this.lines[0]?.includes("±"); // only a headline with an estimate has an error in it
    if (hasResult && (isDue || hasJustStopped)) {
      announce([this.lines[0], ...remarks].join(" "));
      this.announcedAt = performance.now();
    }
  }

  /**
   * The settings by which an answer will be judged stale. There are none for a run that does not follow the sliders:
   * its status names its own settings, so it is never dimmed.
   * @returns {Query}
   */
  settingsToShow() {
    if (!this.followsSliders) return {};
    return { ...this.settings?.query, ...modelSettings(shownQuery()) };
  }

  /**
   * @param {LiveReply} reply
   * @param {Query} settings
   */
  show(reply, settings) {
    if (reply.done || reply.refused) this.isRunning = false;
    this.run = reply.run ?? null;
    this.lines = reply.refused ? [reply.refused] : reply.status;
    this.plots = Object.keys(reply.figures);
    for (const [id, figure] of Object.entries(reply.figures)) draw(id, figure);

    const filledIds = [this.status.id, ...this.plots];
    if (this.view === "simulate") {
      showParticles(reply.picture ?? null);
      filledIds.push("particles");
    }
    for (const id of filledIds) nowShows(id, settings);

    if (reply.done) this.showStatus("Finished.");
    else this.showStatus();
    if (reply.point) this.plotResult(reply.point);
  }

  /**
   * Keep the result so far, and have the main plot show it.
   * @param {Point} point
   */
  plotResult(point) {
    addResult(this.resultsField, point);
    const isTooSoon = this.isRunning && performance.now() < this.plottedAt + PLOT_EVERY_MS;
    if (isTooSoon) return;
    this.plottedAt = performance.now();
    refresh();
  }

  /**
   * Ask for one chunk after another while the run is going, or for one drawing if it is not.
   * @param {() => boolean} isNewest
   */
  async work(isNewest) {
    if (this.isMovedBySlider) await pause(SLIDER_REST_MS);
    this.isMovedBySlider = false;
    const showWaiting = () => this.showStatus(WAITING);
    const showCompiling = () => {
      if (!this.run) this.showStatus(COMPILING);
    };

    while (isNewest()) {
      const compilingTimer = setTimeout(showCompiling, COMPILING_AFTER_MS);
      let settingsLastSent = {}; // `body` is called again for each retry, and the reply answers the last call
      const body = () => {
        settingsLastSent = this.settingsToShow();
        return { ...this.scene(), kind: this.kind, advance: this.isRunning };
      };
      const request = postInTurn("live", body, isNewest, showWaiting);
      /** @type {LiveReply | null} */
      const reply = await request.finally(() => clearTimeout(compilingTimer));
      if (!reply) return;
      this.show(reply, settingsLastSent);
      if (!this.isRunning) return;
      await pause(CHUNK_GAP_MS);
    }
  }

  /** @param {string} action start, stop, close or reset */
  act(action) {
    const beginsAnew = action === "reset" || (action === "start" && this.haveInputsChanged);
    if (beginsAnew) {
      this.settings = this.inputsOnShow();
      this.run = null;
      this.lines = [];
    }
    this.isRunning = action === "start";
    this.showStatus();
    this.ask();
  }

  /** Keep up with the view: begin anew where the sliders have gone, or draw a stopped run in its new appearance. */
  keepUp() {
    const { view, projector } = shownQuery();
    const appearance = JSON.stringify([look(), projector, modelSettings(shownQuery())]);
    const mustFollow = this.followsSliders && this.haveInputsChanged && this.view === view;
    const isStopped = this.settings !== null && !this.isRunning;
    if (mustFollow) {
      this.isMovedBySlider = this.settings !== null;
      this.act(this.isRunning ? "start" : "reset");
    } else if (isStopped && appearance !== this.appearance) {
      this.ask();
    }
    this.appearance = appearance;
  }
}

/** @type {LiveRun[]} */
export const liveRuns = [];

export function findLiveRuns() {
  liveRuns.push(...all("[data-live]").map((status) => new LiveRun(status)));
  for (const run of liveRuns) run.showStatus();
}

onShown(() => {
  for (const run of liveRuns) run.keepUp();
});

/**
 * @param {string} kind
 * @param {string} action start, stop, close or reset
 */
export function actOnRun(kind, action) {
  const run = liveRuns.find((each) => each.kind === kind);
  if (!run) return; // this server has no live runs
  byId(`${kind}-panel`)?.classList.toggle("open", action !== "close"); // if it has a panel that opens
  run.act(action);
}

onClick("[data-run]", async ({ dataset: { run = "", action = "" } }) => {
  if (action === "start") await refresh(); // a typed value comes first
  actOnRun(run, action);
  if (action === "start") byId(`${run}-panel`)?.scrollIntoView({ block: "nearest" });
  if (action === "close") all(`[data-run=${run}][data-action=start]`)[0].focus();
});
