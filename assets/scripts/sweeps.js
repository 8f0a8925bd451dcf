// Sweeps: what the page shows at every step of one slider. The server's drawing/sweep.py has the format.
import { byId, fill } from "./dom.js";
import { plotOf } from "./plots.js";
import { address } from "./server.js";
import { axisOf, moveTrace } from "./vendor.js";

const [MISSING, LARGEST] = [-32768, 30000];
const PATIENCE_MS = 10000;

/** @type {Record<string, {offer: Offer, grains: number[], sweep: Sweep | null}>} the last asked for, by slider */
const held = {};

/** @param {ArrayBuffer} bytes */
const inflated = (bytes) => new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")));

/**
 * @param {ArrayBuffer} bytes
 * @returns {Promise<Sweep>}
 */
export async function unpacked(bytes) {
  const split = 4 + new DataView(bytes).getUint32(0, true);
  const [sweep, numbers] = await Promise.all([
    inflated(bytes.slice(4, split)).json(),
    inflated(bytes.slice(split)).arrayBuffer(),
  ]);
  const planes = new Uint8Array(numbers);
  let next = 0;

  /** @param {number} points */
  function block(points) {
    const counts = new Int16Array(points * sweep.values.length);
    for (let k = 0; k < counts.length; k++, next++) {
      const folded = planes[next] | (planes[next + planes.length / 2] << 8);
      counts[k] = ((folded >> 1) ^ -(folded & 1)) + (k % points ? counts[k - 1] : 0);
    }
    for (let pass = 0; pass < 2; pass++) for (let k = points; k < counts.length; k++) counts[k] += counts[k - points];
    return counts;
  }

  for (const line of sweep.lines)
    Object.assign(line, { ys: block(line.points), xs: line.x ? null : block(line.points) });
  return sweep;
}

/** @param {Offer} offer */
const axesOf = (offer) => offer.plots.flatMap((id) => [axisOf(plotOf(id), "y"), axisOf(plotOf(id), "y2")]);

/**
 * Whether values in grains of 2^power are right to half a pixel, and reach across the axis.
 * @param {Axis | null} axis
 * @param {number} power
 */
const suits = (axis, power) =>
  !axis || (2 ** power * Math.abs(axis.slope) <= 1 && Math.max(...axis.range.map(Math.abs)) < LARGEST * 2 ** power);

/**
 * @param {string} slider
 * @param {Offer | undefined} offer
 */
function isFor(slider, offer) {
  const own = held[slider];
  return (
    Boolean(offer) &&
    own?.offer.query === offer?.query &&
    axesOf(own.offer).every((axis, k) => suits(axis, own.grains[k]))
  );
}

/**
 * Fetch a slider's sweep, unless one that suits is at hand. If that fails, it is tried again the next time.
 * @param {string} slider
 * @param {Offer | undefined} offer
 * @returns {Promise<boolean>} whether a new one has arrived
 */
export async function prepare(slider, offer) {
  if (!offer || isFor(slider, offer)) return false;
  const grains = axesOf(offer).map((axis) => (axis ? Math.floor(Math.log2(0.7 / Math.abs(axis.slope))) : 0));
  if (held[slider]?.offer.query === offer.query && String(held[slider].grains) === String(grains)) return false;
  const own = { offer, grains, sweep: /** @type {Sweep | null} */ (null) };
  held[slider] = own;
  try {
    const response = await fetch(address(`sweep?${offer.query}&grains=${grains}`), {
      signal: AbortSignal.timeout(PATIENCE_MS),
    });
    if (!response.ok) throw new Error();
    const bytes = await response.arrayBuffer();
    if (bytes.byteLength) own.sweep = await unpacked(bytes);
  } catch {
    if (held[slider] === own) delete held[slider];
  }
  return Boolean(own.sweep);
}

/**
 * @param {SweptLine} line
 * @param {number} step
 * @param {Axis} x
 * @param {Axis} y
 */
function outline(line, step, x, y) {
  const places = [];
  for (let point = 0, k = step * line.points; point < line.points; point++, k++) {
    if (line.ys[k] === MISSING) continue;
    const along = line.xs ? line.xs[k] * line.x_grain : line.x[point];
    places.push(
      `${(x.start + x.slope * along).toFixed(1)},${(y.start + y.slope * line.ys[k] * line.grain).toFixed(1)}`,
    );
  }
  return places.length ? `M${places.join("L")}` : "";
}

/**
 * Show a slider's value from its sweep.
 * @param {string} slider
 * @param {Offer | undefined} offer what the settings on show call for
 * @param {number} value
 * @returns {string[] | null} the ids of the elements that now show it, or null if there was no sweep to show it from
 */
export function showStep(slider, offer, value) {
  const sweep = isFor(slider, offer) && held[slider].sweep;
  const step = sweep ? sweep.values.findIndex((each) => Math.abs(each - value) < 1e-9) : -1;
  if (!sweep || step < 0) return null;
  const moved = new Set(Object.keys(sweep.html));
  for (const line of sweep.lines) {
    const plot = plotOf(line.plot);
    const [x, y] = [axisOf(plot, "x"), axisOf(plot, line.axis)];
    if (!x || !y) continue;
    if (!byId(line.plot).matches(".swept")) byId(line.plot).classList.add("swept");
    moveTrace(plot, line.uid, outline(line, step, x, y));
    moved.add(line.plot);
  }
  for (const [id, steps] of Object.entries(sweep.html)) fill(id, steps[step]);
  return [...moved];
}
