// The state of the view: what the user asks for goes to the server, and the panels that changed come back.
import { byId, notify, painted, setAttribute } from "./dom.js";
import { fillPanels, panelKeys, showView } from "./panels.js";
import { newest, post } from "./server.js";
import { controlsAre, sweptTo } from "./staleness.js";
import { prepare, showStep } from "./sweeps.js";

const REST_MS = 180; // without a move, after which the hand counts as resting
const MOST_PARAMETERS = 40; // of a link
const LOOKS = { dark: matchMedia("(prefers-color-scheme: dark)"), narrow: matchMedia("(max-width: 640px)") };

/**
 * What the user asked for. It can exceed what is shown: η comes back when d allows it again.
 * @type {Query}
 */
let wanted = {};
/** @type {number | null} the large spheres' share of the volume, until the server has made an x1 of it */
let wantedShare = null;
/** @type {number | null} the d in which η was set */
let etaChosenIn = null;
/** @type {Set<string>} the settings whose change the server has yet to answer */
const unsettled = new Set();
/** Whether `wanted` is a link that the server has yet to read, and so lacks the defaults. */
let isFromLink = true;
let linksOpened = 0;
/** It runs while a sweep shows more than the server has been asked for. */
let restTimer = 0;

/** @type {ViewReply} the last answer */
export let shown;
/** @type {object | undefined} the user's table of sizes that the last answer was for */
let shownTable;
let isTableChanged = false;

/** @type {((reply: ViewReply, settled: string[]) => void)[]} */
const listeners = [];
/** @type {((query: Query, detail: Detail) => object)[]} */
const contributors = [];

export const shownQuery = () => shown.settings;
export const look = () => ({ dark: LOOKS.dark.matches, narrow: LOOKS.narrow.matches });
export const isShareWanted = () => wantedShare !== null;

/** @param {string} name */
export const wantedValue = (name) => wanted[name];

/** @param {(typeof listeners)[0]} listener told of each answer, and of the settings that the user has left alone since */
export const onShown = (listener) => listeners.push(listener);

/** @param {(typeof contributors)[0]} contributor gives the parts of a scene that only the browser has */
export const contribute = (contributor) => contributors.push(contributor);

/**
 * @param {Query} query
 * @param {Detail} detail
 */
const contributions = (query, detail) => Object.assign({}, ...contributors.map((each) => each(query, detail)));

/**
 * @param {Query} query
 * @param {Detail} detail
 */
export const sceneOf = (query, detail) => ({ query, ...look(), ...contributions(query, detail) });

/** The controls' settings: what the server made of each, or else what it is being asked for. */
function controlSettings() {
  const settings = isFromLink ? { ...wanted } : { ...shown.settings };
  for (const name of unsettled) settings[name] = wanted[name];
  if (wantedShare !== null) settings.x1 = `at the share ${wantedShare}`;
  if (isTableChanged) settings.size_table = "another"; // no panel is ever served for this
  return settings;
}

/** @param {Detail} detail */
const request = (detail) => ({
  ...sceneOf(wanted, detail),
  from_link: isFromLink,
  share: wantedShare,
  eta_chosen_in: etaChosenIn,
  have: panelKeys,
});

/** A file's points go along only if the server needs them for a drawing. */
async function ask() {
  let asked = request("stamps");
  for (const detail of /** @type {const} */ (["stamps", "drawing"])) {
    /** @type {ViewReply} */
    const reply = await post("view", () => {
      asked = request(detail);
      return asked;
    });
    if (!reply.needs_points) return { asked, reply };
  }
  throw new Error("The server did not take the file's points.");
}

/**
 * Take over what the server made of a link, or of a value that it refused. What the user has changed since stays.
 * @param {Query} askedFor
 * @param {ViewReply} reply
 */
function adoptSettings(askedFor, reply) {
  notify(reply.notices);
  const changedSince = Object.entries(wanted).filter(([name, value]) => value !== askedFor[name]);
  wanted = { ...reply.settings, ...Object.fromEntries(changedSince) };
  isFromLink = false;
  etaChosenIn ??= Number(reply.state.d);

  // A link leaves defaults out, so only now is it known which of the browser's own points belong.
  const [before, after] = [askedFor, wanted].map((query) => JSON.stringify(contributions(query, "stamps")));
  if (before !== after) refresh();
}

/**
 * @param {ReturnType<typeof request>} asked
 * @param {ViewReply} reply
 * @returns {string[]} the settings that the user has left alone since it was asked
 */
function settle(asked, reply) {
  const settled = Object.keys(reply.state).filter((name) => wanted[name] === asked.query[name]);
  if (asked.from_link || reply.notices.length) adoptSettings(asked.query, reply);
  if (wantedShare === asked.share) {
    if (wantedShare !== null) wanted = { ...wanted, x1: reply.settings.x1 };
    wantedShare = null;
    settled.push("share");
  }
  for (const name of settled) unsettled.delete(name);
  return settled;
}

function noticeTable() {
  isTableChanged = contributions(wanted, "stamps").size_table !== shownTable;
}

const update = newest(async () => {
  if (restTimer) return; // the hand's rest will ask
  const link = linksOpened;
  const { asked, reply } = await ask();
  if (restTimer || link !== linksOpened) return;
  showView(reply);
  await fillPanels(reply.panels, reply.settings);
  if (link !== linksOpened) return;

  shown = reply;
  shownTable = asked.size_table;
  const settled = settle(asked, reply);
  noticeTable();
  controlsAre(controlSettings());
  for (const listener of listeners) listener(reply, settled);
  await painted();
});

/** Resolves when the page shows all that has been asked for. */
export async function refresh() {
  noticeTable();
  controlsAre(controlSettings());
  setAttribute(byId("page"), "data-busy", true);
  await update();
  setAttribute(byId("page"), "data-busy", Boolean(restTimer));
}

/** @param {Record<string, unknown>} changes */
function want(changes) {
  for (const [name, value] of Object.entries(changes)) {
    unsettled.add(name);
    if (name !== "share") wanted = { ...wanted, [name]: String(value) };
  }
  if ("x1" in changes) wantedShare = null;
  if ("share" in changes) wantedShare = Number(changes.share);
  if ("eta" in changes) etaChosenIn = wanted.d ? Number(wanted.d) : null;
}

/** The server's exact panels replace whatever a sweep has shown, and the plots get their own axes back. */
export function letGo() {
  clearTimeout(restTimer);
  restTimer = 0;
  return refresh();
}

/** @param {Record<string, unknown>} changes */
export function set(changes) {
  want(changes);
  return letGo();
}

/**
 * What can be swept along a slider, unless another setting has changed since the server said so.
 * @param {string} slider
 */
function offerFor(slider) {
  const isOutOfDate = isFromLink || isTableChanged || [...unsettled].some((name) => name !== slider);
  return isOutOfDate ? undefined : shown.sweeps[slider];
}

/**
 * Show the slider's wanted value from its sweep.
 * @param {string} slider
 * @returns {boolean} whether there was a sweep to show it from
 */
function sweep(slider) {
  const offer = offerFor(slider);
  const moved = showStep(slider, offer, Number(slider === "share" ? wantedShare : wanted[slider]));
  if (!offer || !moved) return false;

  const controls = controlSettings();
  const setting = slider === "share" ? "x1" : slider;
  for (const id of moved) sweptTo(id, { [setting]: controls[setting] });
  controlsAre(controls);

  // Should the hand come back to where it began, those panels are still sent again.
  for (const name of offer.texts) delete panelKeys[name];
  clearTimeout(restTimer);
  restTimer = setTimeout(letGo, REST_MS);
  setAttribute(byId("page"), "data-busy", true);
  return true;
}

/** @param {string} slider it has been grabbed, or has the keyboard's focus */
export async function expectMoves(slider) {
  const hasArrived = await prepare(slider, offerFor(slider));
  if (hasArrived && unsettled.has(slider)) sweep(slider);
}

/**
 * A slider's move is shown from its sweep if there is one, and otherwise by the server.
 * @param {string} slider
 * @param {number} value
 */
export function slide(slider, value) {
  want({ [slider]: value });
  if (!sweep(slider)) letGo();
}

/** @param {string} query whatever it leaves out goes back to its default */
export function openLink(query) {
  wanted = Object.fromEntries([...new URLSearchParams(query)].slice(0, MOST_PARAMETERS));
  wantedShare = null;
  etaChosenIn = null;
  unsettled.clear();
  isFromLink = true;
  linksOpened++;
  return letGo();
}

for (const each of Object.values(LOOKS)) each.addEventListener("change", refresh);
