// Starts the page, once Dash has laid it out. Each module attaches its own behaviour when it is imported.
import "./address.js";
import "./downloads.js";
import "./menus.js";
import "./sizes.js";
import { boxesChanged, watchSliders } from "./controls.js";
import { byId, pause } from "./dom.js";
import { findLiveRuns } from "./live.js";
import { watchServer } from "./server.js";
import { onBoxes } from "./vendor.js";
import { openLink } from "./view.js";

onBoxes(boxesChanged);

async function start() {
  while (!byId("page")) await pause(10);
  watchSliders();
  findLiveRuns();
  watchServer();
  openLink();
}

start(); // not awaited: Dash's renderer comes after this module
