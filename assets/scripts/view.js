// The state of the view: what the user asks for goes to the server, and the panels that changed come back.
import { all, byId, notify, painted } from "./dom.js";
import { draw } from "./plots.js";
import { newest, post } from "./server.js";
import { setProps } from "./vendor.js";

const LOOKS = { dark: matchMedia("(prefers-color-scheme: dark)"), narrow: matchMedia("(max-width: 640px)") };

/**
 * What the user asked for. It can exceed what is shown: η comes back when d allows it again.
 * @type {Query}
 */
let wanted = {};
let isFromLink = true;
/** @type {number | null} the large spheres' share of the volume, until the server has made an x1 of it */
let share = null;
/** @type {Record<string, string>} the key of each panel on show */
const keys = {};
/** @type {Record<string, string>} the last content of each element */
const contents = {};
/** @type {((reply: ViewReply, settled: string[]) => void)[]} */
const listeners = [];
/** @type {((query: Query, detail: Detail) => object)[]} */
const contributors = [];

/** @type {Query[]} the changes that may come next, likeliest first */
let foreseen = [];
/** @type {Map<string, ViewReply>} their answers by request, fetched while the user looks */
const ahead = new Map();

/** @type {ViewReply} the last answer */
export let shown;

export const shownQuery = () => shown.settings;
export const look = () => ({ dark: LOOKS.dark.matches, narrow: LOOKS.narrow.matches });

/** @param {string} name */
export const wantedValue = (name) => wanted[name];

/** @param {(typeof listeners)[0]} listener told of each answer, and of the settings that the user has left since */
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

/** @param {ViewReply} reply */
function showView({ state }) {
  const root = document.documentElement.dataset;
  if (root.projector !== String(state.projector)) root.projector = String(state.projector);
  if (root.view === state.view) return;
  byId(`view-${root.view}`)?.classList.remove("current");
  root.view = String(state.view);
  byId(`view-${root.view}`).classList.add("current");
  const acting = (byId(`view-${root.view}`).dataset.controls ?? "").split(" ");
  for (const control of all("[data-control]")) control.hidden = !acting.includes(control.dataset.control ?? "");
}

/**
 * The curves are painted first, since the eye is on them.
 * @param {ViewReply} reply
 */
async function fillPanels(reply) {
  const updates = Object.values(reply.panels).flatMap((panel) => Object.entries(panel.updates));
  for (const [name, { key }] of Object.entries(reply.panels)) keys[name] = key;
  const drawings = updates.flatMap(([id, { figure }]) => (figure ? [draw(id, figure)] : []));
  await Promise.all(drawings);
  if (drawings.length) await painted();
  for (const [id, { html, props }] of updates) {
    const content = html ?? JSON.stringify(props);
    if (contents[id] === content) continue;
    contents[id] = content;
    if (props) setProps(id, props);
    else byId(id).innerHTML = content; // escaped by the server
  }
}

/**
 * @param {Query} query
 * @param {Detail} detail
 */
const request = (query, detail) => ({ from_link: isFromLink, share, ...sceneOf(query, detail), have: keys });

/** @param {() => boolean} isIdle */
async function fetchAhead(isIdle) {
  ahead.clear();
  for (const changes of foreseen.splice(0)) {
    if (!isIdle()) return;
    const next = JSON.stringify(request({ ...wanted, ...changes }, "stamps"));
    const reply = await post("view", () => JSON.parse(next));
    if (!reply.needs_points) ahead.set(next, reply);
  }
}

/** A file's points go along only if the server needs them for a drawing. */
async function ask() {
  let asked = request(wanted, "stamps");
  const fetched = ahead.get(JSON.stringify(asked));
  if (fetched) return { asked, reply: fetched };
  for (const detail of /** @type {const} */ (["stamps", "drawing"])) {
    /** @type {ViewReply} */
    const reply = await post("view", () => {
      asked = request(wanted, detail);
      return asked;
    });
    if (!reply.needs_points) return { asked, reply };
  }
  throw new Error("The server did not take the file's points.");
}

const update = newest(async (isNewest) => {
  const { asked, reply } = await ask();
  showView(reply);
  await fillPanels(reply);

  shown = reply;
  const settled = Object.keys(reply.state).filter((name) => wanted[name] === asked.query[name]);
  if (asked.from_link || reply.notices.length) {
    notify(reply.notices);
    const touched = Object.entries(wanted).filter(([name]) => wanted[name] !== asked.query[name]);
    [wanted, isFromLink] = [{ ...reply.settings, ...Object.fromEntries(touched) }, false];
  }
  if (share === asked.share) {
    if (share !== null) wanted = { ...wanted, x1: reply.settings.x1 };
    share = null;
    settled.push("share");
  }
  // A link leaves defaults out, so only now is it known which of the browser's own points belong.
  if (
    asked.from_link &&
    JSON.stringify(contributions(wanted, "stamps")) !== JSON.stringify(contributions(asked.query, "stamps"))
  )
    refresh();
  for (const listener of listeners) listener(reply, settled);
  await (isNewest() ? fetchAhead(isNewest) : painted());
});

/** Resolves when the page shows all that has been asked for. */
export async function refresh() {
  byId("page").dataset.busy = "true";
  await update();
  byId("page").dataset.busy = "false";
}

/** @param {Record<string, unknown>} changes */
export function set({ share: newShare, ...changes }) {
  if (newShare !== undefined || "x1" in changes) share = newShare === undefined ? null : Number(newShare);
  wanted = { ...wanted, ...Object.fromEntries(Object.entries(changes).map(([name, value]) => [name, String(value)])) };
  return refresh();
}

/** @param {Query[]} changes */
export function foresee(changes) {
  foreseen = changes;
}

export function openLink() {
  [wanted, isFromLink] = [Object.fromEntries([...new URLSearchParams(location.search)].slice(0, 40)), true];
  share = null;
  return refresh();
}

for (const each of Object.values(LOOKS)) each.addEventListener("change", refresh);
