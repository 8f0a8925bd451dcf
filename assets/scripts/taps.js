// Telling a tap from a swipe. A finger that scrolls the page must change nothing that it started on.

export const TAP_PIXELS = 8; // a pointer that strays further has begun a drag or a swipe

/** @type {{target: Element, x: number, y: number} | null} the press under way, for as long as it may be a tap */
let press = null;
let lastWasTap = false;
/** @type {((target: Element, x: number) => void)[]} */
const listeners = [];

/** @param {(typeof listeners)[0]} listener told where each tap or click of the mouse began */
export const onTap = (listener) => listeners.push(listener);

/** Plotly reports a click even at the end of a swipe. This says whether to believe it. */
export const wasTap = () => lastWasTap;

/** @param {PointerEvent} event */
function pressed({ target, clientX, clientY, button }) {
  lastWasTap = false;
  press = button === 0 && target instanceof Element ? { target, x: clientX, y: clientY } : null;
}

/** @param {PointerEvent} event */
function moved({ clientX, clientY }) {
  if (press && Math.hypot(clientX - press.x, clientY - press.y) > TAP_PIXELS) press = null;
}

function released() {
  if (!press) return;
  lastWasTap = true;
  for (const listener of listeners) listener(press.target, press.x);
  press = null;
}

/** The browser has taken the gesture, to scroll or to zoom. */
function cancelled() {
  press = null;
}

addEventListener("pointerdown", pressed, true);
addEventListener("pointermove", moved, true);
addEventListener("pointerup", released, true);
addEventListener("pointercancel", cancelled, true);
