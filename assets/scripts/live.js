// Live runs. The state stays here, and the server is asked for one short chunk at a time.
import { all, announce, byId, onClick, pause, writeLines } from "./dom.js";
import { showParticles } from "./particles.js";
import { draw } from "./plots.js";
import { addResult } from "./results.js";
import { newest, postInTurn } from "./server.js";
import { nowShows } from "./staleness.js";
import { look, onShown, refresh, sceneOf, shownQuery } from "./view.js";

const WAITING = "Waiting for a turn: the server is busy with other people's runs.";
const COMPILING = "The server's first run takes some seconds to prepare.";
const ANNOUNCE_EVERY = 20000; // milliseconds
const PLOT_EVERY = 1000; // milliseconds between redraws of the main plot with the result so far

class LiveRun {
  /** @type {{query: object} | null} the sliders' values that the run belongs to */
  settings = null;
  /** @type {object | null} */
  run = null;
  /** @type {string[]} */
  lines = [];
  /** @type {string[]} */
  plots = [];
  isRunning = false;
  wasRunning = false;
  hasFollowed = false;
  announcedAt = Number.NEGATIVE_INFINITY;
  drawnFor = "";
  plottedAt = Number.NEGATIVE_INFINITY;

  /** @param {HTMLElement} status the element that declares the run */
  constructor(status) {
    const { live = "", inputs = "", results = "", follows } = status.dataset;
    this.status = status;
    this.kind = live;
    this.view = status.closest(".view")?.id.replace("view-", "");
    this.inputs = inputs.split(" ");
    this.field = results;
    this.followsSliders = follows === "true";
    // Each change of course asks again, and an answer to an earlier course is dropped.
    this.ask = newest(
      (isNewest) => this.work(isNewest),
      (message) => {
        this.isRunning = false;
        this.say(message);
      },
    );
  }

  /** Its inputs are the sliders' values, and whatever else of the scene it declares. */
  sliderSettings() {
    const pick = (/** @type {Record<string, unknown>} */ from) =>
      Object.fromEntries(this.inputs.filter((name) => name in from).map((name) => [name, from[name]]));
    return { ...pick(sceneOf(shownQuery(), "stamps")), query: pick(shownQuery()) };
  }

  get hasMoved() {
    return JSON.stringify(this.settings) !== JSON.stringify(this.sliderSettings());
  }

  message() {
    const query = { ...shownQuery(), view: this.view, ...this.settings?.query };
    return { ...this.settings, query, run: this.run, ...look() };
  }

  /** @param {string[]} more */
  say(...more) {
    writeLines(this.status.id, "p", [...this.lines, ...more]);
    this.status.dataset.running = String(this.isRunning);
    const [start, stop] = ["start", "stop"].map(
      (action) => all(`[data-run=${this.kind}][data-action=${action}]:not([data-set])`)[0],
    );
    const [on, off] = this.isRunning ? [stop, start] : [start, stop];
    on.removeAttribute("disabled");
    if (document.activeElement === off) on.focus({ preventScroll: true });
    off.setAttribute("disabled", "");
    const isNews = this.isRunning ? performance.now() > this.announcedAt + ANNOUNCE_EVERY : this.wasRunning;
    if (isNews && this.lines[0]?.includes("±")) {
      announce([this.lines[0], ...more].join(" "));
      this.announcedAt = performance.now();
    }
    this.wasRunning = this.isRunning;
  }

  /**
   * The settings that an answer will show. A run that keeps to its point says which that is, and is never stale.
   * @returns {Query}
   */
  settingsToShow() {
    if (!this.followsSliders) return {};
    const { pure, models } = shownQuery();
    return { ...this.settings?.query, pure, models };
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
    if (this.view === "simulate") showParticles(reply.picture ?? null);
    const picture = this.view === "simulate" ? ["particles"] : [];
    for (const id of [this.status.id, ...this.plots, ...picture]) nowShows(id, settings);
    this.say(...(reply.done ? ["Finished."] : []));
    if (!reply.point) return;
    addResult(this.field, reply.point);
    if (this.isRunning && performance.now() < this.plottedAt + PLOT_EVERY) return;
    this.plottedAt = performance.now();
    refresh();
  }

  /** @param {() => boolean} isNewest */
  async work(isNewest) {
    if (this.hasFollowed) await pause(150); // a slider may still be moving
    this.hasFollowed = false;
    while (isNewest()) {
      const slow = setTimeout(() => this.run || this.say(COMPILING), 1000);
      let settings = {};
      const body = () => {
        settings = this.settingsToShow();
        return { ...this.message(), kind: this.kind, advance: this.isRunning };
      };
      /** @type {LiveReply | null} */
      const reply = await postInTurn("live", body, isNewest, () => this.say(WAITING)).finally(() => clearTimeout(slow));
      if (!reply) return;
      this.show(reply, settings);
      if (!this.isRunning) return;
      await pause(80); // leaves a gap in which a waiting run can take its turn
    }
  }

  /** @param {string} action start, stop, close or reset */
  act(action) {
    if (action === "reset" || (action === "start" && this.hasMoved)) {
      [this.settings, this.run, this.lines] = [this.sliderSettings(), null, []];
    }
    this.isRunning = action === "start";
    this.say();
    this.ask();
  }

  keepUp() {
    const { projector, models, pure, table } = shownQuery();
    const drawnFor = JSON.stringify([look(), projector, models, pure, table]);
    if (this.followsSliders && this.hasMoved && this.view === shownQuery().view) {
      this.hasFollowed = this.settings !== null;
      this.act(this.isRunning ? "start" : "reset");
    } else if (drawnFor !== this.drawnFor && this.settings && !this.isRunning) {
      this.ask();
    }
    this.drawnFor = drawnFor;
  }
}

/** @type {LiveRun[]} */
export const liveRuns = [];

export function findLiveRuns() {
  liveRuns.push(...all("[data-live]").map((status) => new LiveRun(status)));
  for (const run of liveRuns) run.say();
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
