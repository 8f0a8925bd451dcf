// The user's files of points.
import { follow } from "./controls.js";
import { byId, messageOf, onClick } from "./dom.js";
import { contentOf, onFiles } from "./picker.js";
import { keepResults, results } from "./results.js";
import { newest, post } from "./server.js";
import { contribute, onShown, refresh, set, shownQuery } from "./view.js";

/** @type {Record<string, {name: string, content: Blob, settings: string, points: Point[]}>} by shape */
export const files = {};

const settings = () => new URLSearchParams({ pure: shownQuery().pure, table: shownQuery().table }).toString();
const near = (/** @type {unknown} */ value, /** @type {string} */ text) =>
  Math.abs(Number(value) - Number(text)) < 1e-6;

/**
 * @param {{name: string, content: Blob}} file
 * @param {string} format
 */
export const compare = ({ name, content }, format = "html") =>
  post(`compare?${settings()}&${new URLSearchParams({ name, format })}`, () => content, 60000);

contribute(({ d, n, alpha, x1 }) => ({
  virials: [...(results.virials ?? []), ...(files.virial?.points ?? [])].filter(
    (point) => near(point.d, d) && near(Number(point.n1) + Number(point.n2), n),
  ),
  pressures: [...(results.pressures ?? []), ...(files.pressure?.points ?? [])].filter(
    (point) => near(point.d, d) && near(point.alpha, alpha) && near(point.x1, x1),
  ),
}));

/** @param {{name: string, content: Blob}} file */
async function load(file) {
  const [used, reply] = [settings(), await compare(file)];
  if (reply.refused) throw new Error(reply.refused);
  files[reply.shape] = { ...file, settings: used, points: reply.points };
  byId(`file-${reply.shape}`).innerHTML = reply.html; // escaped by the server
  return byId(`file-${reply.shape}`);
}

onFiles("explore", async (chosen) => {
  const problems = [];
  for (const file of chosen) {
    try {
      const table = await load({ name: file.name, content: await contentOf(file) });
      table.dataset.scroll = "virial-graph";
      await follow(/** @type {HTMLElement} */ (table.querySelector("[data-set]")));
    } catch (error) {
      problems.push(messageOf(error));
    }
  }
  byId("file-message").textContent = problems.join(" ");
  await set({ view: "explore" });
  if (problems.length) byId("own-data").scrollIntoView({ block: "center" });
});

onClick("#forget", () => {
  for (const shape of Object.keys(files)) {
    delete files[shape];
    byId(`file-${shape}`).replaceChildren();
  }
  byId("file-message").textContent = "";
  keepResults({});
  refresh();
});

const catchUp = newest(async () => {
  for (const file of Object.values(files)) if (file.settings !== settings()) await load(file);
});

onShown(() => {
  byId("forget").toggleAttribute("disabled", !Object.keys({ ...files, ...results }).length);
  catchUp();
});
