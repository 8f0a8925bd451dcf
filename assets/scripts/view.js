// The state of the view: what the user asks for goes to the server, and the panels that changed come back.
import { byId, notify, painted } from "./dom.js";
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
/** @type {Record<string, string>} the key of each panel on show */
const keys = {};
/** @type {Record<string, string>} the last content of each element */
const contents = {};
/** @type {((reply: ViewReply, settled: string[]) => void)[]} */
const listeners = [];
/** @type {((query: Query) => object)[]} */
const contributors = [];

/** @type {ViewReply} the last answer */
export let shown;

export const shownQuery = () => Object.fromEntries(new URLSearchParams(shown.query));
export const look = () => ({ dark: LOOKS.dark.matches, narrow: LOOKS.narrow.matches });

/** @param {string} name */
export const wantedValue = (name) => wanted[name];

/** @param {(typeof listeners)[0]} listener told of each answer, and of the settings that the user has left since */
export const onShown = (listener) => listeners.push(listener);

/** @param {(typeof contributors)[0]} contributor gives the parts of a scene that only the browser has */
export const contribute = (contributor) => contributors.push(contributor);

/** @param {Query} query */
export const sceneOf = (query) => Object.assign({ query }, look(), ...contributors.map((each) => each(query)));

/** @param {ViewReply} reply */
function showView({ state }) {
  const root = document.documentElement.dataset;
  if (root.projector !== String(state.projector)) root.projector = String(state.projector);
  if (root.view === state.view) return;
  byId(`view-${root.view}`)?.classList.remove("current");
  root.view = String(state.view);
  byId(`view-${root.view}`).classList.add("current");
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

const update = newest(async (isNewest) => {
  let [asked, wasFromLink] = [wanted, isFromLink];
  /** @type {ViewReply} */
  const reply = await post("view", () => {
    [asked, wasFromLink] = [wanted, isFromLink];
    return { ...sceneOf(asked), from_link: isFromLink, have: keys };
  });
  showView(reply);
  await fillPanels(reply);

  const settled = Object.keys(reply.state).filter((name) => wanted[name] === asked[name]);
  shown = reply;
  if (wasFromLink || reply.notices.length) {
    notify(reply.notices);
    const touched = Object.entries(wanted).filter(([name]) => wanted[name] !== asked[name]);
    [wanted, isFromLink] = [{ ...shownQuery(), ...Object.fromEntries(touched) }, false];
    if (JSON.stringify(sceneOf(wanted)).length > JSON.stringify({ ...sceneOf(asked), query: wanted }).length) refresh();
  }
  for (const listener of listeners) listener(reply, settled);
  if (!isNewest()) await painted();
});

/** Resolves when the page shows all that has been asked for. */
export async function refresh() {
  byId("page").dataset.busy = "true";
  await update();
  byId("page").dataset.busy = "false";
}

/** @param {Record<string, unknown>} changes */
export function set(changes) {
  wanted = { ...wanted, ...Object.fromEntries(Object.entries(changes).map(([name, value]) => [name, String(value)])) };
  return refresh();
}

export function openLink() {
  [wanted, isFromLink] = [Object.fromEntries([...new URLSearchParams(location.search)].slice(0, 40)), true];
  return refresh();
}

for (const each of Object.values(LOOKS)) each.addEventListener("change", refresh);
