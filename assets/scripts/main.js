// Starts the page, once Dash has laid it out. Each module attaches its own behaviour when it is imported.
import "./downloads.js";
import "./drags.js";
import "./menus.js";
import "./sharing.js";
import { makeBoxes } from "./boxes.js";
import { scrollToId } from "./controls.js";
import { byId, pause } from "./dom.js";
import { watchFiles } from "./files.js";
import { findLiveRuns } from "./live.js";
import { watchServer } from "./server.js";
import { watchSizes } from "./sizes.js";
import { watchSliders } from "./sliders.js";
import { followAddress, watchBar } from "./steps.js";

while (!byId("page")) await pause(10);
byId("opening").remove();
makeBoxes();
watchSliders();
findLiveRuns();
watchBar();
watchFiles();
watchSizes();
watchServer();
const target = location.hash.slice(1);
await followAddress();
if (target) scrollToId(target);
