// Sweeps: what the page shows at every step of one slider.
// The server's web/sweep_format.py describes their bytes, which `unpacked` reads.
import { byId, fill } from "./dom.js";
import { plotOf } from "./plots.js";
import { apiAddress } from "./server.js";
import { axisOf, moveTrace } from "./vendor.js";

// A coordinate is sent as a count: a 16-bit whole number of its axis's resolution, which is a power of two.
const MISSING = -32768; // the count where a line has ended
const LARGEST_COUNT = 30000; // an axis must need no larger count, since the server clips them at 32000
const RESOLUTION_PIXELS = 0.7; // the coarsest that is asked for. Under 1, so that it still suits if the axis changes.
const LENGTH_BYTES = 4; // a sweep begins with its header's length, in this many bytes
const SAME_STEP = 1e-9; // a value this near to a step of its slider is on it
const TIMEOUT_MS = 10000;

/**
 * @typedef {object} SweepRequest
 * @property {Offer} offer
 * @property {number[]} exponents for each y axis of the offer's plots, whose resolution is 2^exponent
 * @property {Sweep | null} sweep null until it has arrived, or if the server has sent an empty answer
 */

/** @type {Record<string, SweepRequest>} the last one for each slider */
const requests = {};

/** @param {ArrayBuffer} bytes */
function inflated(bytes) {
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Response(stream);
}

/**
 * The signed 16-bit numbers that some bytes hold. All their low bytes come first, and then all their high bytes.
 * @param {Uint8Array} bytes
 */
function signedNumbers(bytes) {
  const length = bytes.length / 2;
  const numbers = new Int16Array(length);
  for (let k = 0; k < length; k++) {
    const zigzag = bytes[k] | (bytes[length + k] << 8); // 0, 1, 2, 3, … stand for 0, −1, 1, −2, …
    const half = zigzag >> 1;
    const isNegative = zigzag & 1;
    numbers[k] = isNegative ? -half - 1 : half;
  }
  return numbers;
}

/**
 * Turn a line's differences into its counts, in place: sum once along the line, and twice along the steps.
 * The sums wrap round modulo 2¹⁶, as the server's differences do.
 * @param {Int16Array} numbers the points of each step in turn
 * @param {number} points how many there are at each step
 */
function sumDifferences(numbers, points) {
  for (let start = 0; start < numbers.length; start += points) {
    for (let k = start + 1; k < start + points; k++) numbers[k] += numbers[k - 1];
  }
  for (let pass = 0; pass < 2; pass++) {
    for (let k = points; k < numbers.length; k++) numbers[k] += numbers[k - points];
  }
}

/**
 * The sweep that the server has packed into some bytes.
 * @param {ArrayBuffer} bytes
 * @returns {Promise<Sweep>}
 */
export async function unpacked(bytes) {
  const isLittleEndian = true;
  const headerEnd = LENGTH_BYTES + new DataView(bytes).getUint32(0, isLittleEndian);
  const [sweep, body] = await Promise.all([
    inflated(bytes.slice(LENGTH_BYTES, headerEnd)).json(),
    inflated(bytes.slice(headerEnd)).arrayBuffer(),
  ]);
  let unread = signedNumbers(new Uint8Array(body));

  /** @param {number} points */
  function readCounts(points) {
    const counts = unread.subarray(0, points * sweep.values.length);
    unread = unread.subarray(counts.length);
    sumDifferences(counts, points);
    return counts;
  }

  for (const line of sweep.lines) {
    line.ys = readCounts(line.points);
    line.xs = line.x ? null : readCounts(line.points);
  }
  return sweep;
}

/** @param {Offer} offer */
const yAxesOf = (offer) => offer.plots.flatMap((id) => [axisOf(plotOf(id), "y"), axisOf(plotOf(id), "y2")]);

/**
 * The exponent of the resolution to ask for on an axis.
 * @param {Axis | null} axis
 */
function exponentFor(axis) {
  if (!axis) return 0;
  const coarsest = RESOLUTION_PIXELS / Math.abs(axis.slope);
  return Math.floor(Math.log2(coarsest));
}

/**
 * Whether counts of 2^exponent are right to half a pixel on an axis, and reach across it.
 * @param {Axis | null} axis
 * @param {number} exponent
 */
function suits(axis, exponent) {
  if (!axis) return true;
  const resolution = 2 ** exponent;
  const pixelsPerCount = resolution * Math.abs(axis.slope);
  const largestValue = Math.max(...axis.range.map(Math.abs));
  return pixelsPerCount <= 1 && largestValue < LARGEST_COUNT * resolution;
}

/**
 * Whether a slider's last request was for this offer, at resolutions that suit the axes on show.
 * @param {string} slider
 * @param {Offer} offer
 */
function hasSuitableRequest(slider, offer) {
  const request = requests[slider];
  if (request?.offer.query !== offer.query) return false;
  return yAxesOf(request.offer).every((axis, index) => suits(axis, request.exponents[index]));
}

/**
 * Fetch a slider's sweep, unless one that suits is at hand. If that fails, it is tried again the next time.
 * @param {string} slider
 * @param {Offer | undefined} offer
 * @returns {Promise<boolean>} whether a new one has arrived
 */
export async function fetchSweep(slider, offer) {
  if (!offer || hasSuitableRequest(slider, offer)) return false;
  const exponents = yAxesOf(offer).map(exponentFor);

  // No resolution suits an axis that is zoomed far in, and the same request would bring the same sweep.
  const last = requests[slider];
  const isRepeat = last?.offer.query === offer.query && String(last.exponents) === String(exponents);
  if (isRepeat) return false;

  /** @type {SweepRequest} */
  const request = { offer, exponents, sweep: null };
  requests[slider] = request;
  try {
    // The server calls a resolution a grain, and is asked for it by its exponent: "grains=-7,-9".
    const address = apiAddress(`sweep?${offer.query}&grains=${exponents.join(",")}`);
    const response = await fetch(address, { signal: AbortSignal.timeout(TIMEOUT_MS) });
    if (!response.ok) throw new Error();
    const bytes = await response.arrayBuffer();
    if (bytes.byteLength) request.sweep = await unpacked(bytes);
  } catch {
    if (requests[slider] === request) delete requests[slider];
  }
  return Boolean(request.sweep);
}

/**
 * The SVG path of a line at one step, or "" if it has no points there.
 * @param {SweptLine} line
 * @param {number} step
 * @param {Axis} xAxis
 * @param {Axis} yAxis
 */
function outline(line, step, xAxis, yAxis) {
  const vertices = [];
  for (let point = 0; point < line.points; point++) {
    const index = step * line.points + point;
    if (line.ys[index] === MISSING) continue;
    const x = line.xs ? line.xs[index] * line.x_grain : line.x[point];
    const xPixel = xAxis.start + xAxis.slope * x;
    const yPixel = yAxis.start + yAxis.slope * line.ys[index] * line.grain;
    vertices.push(`${xPixel.toFixed(1)},${yPixel.toFixed(1)}`);
  }
  return vertices.length ? `M${vertices.join("L")}` : "";
}

/**
 * Show a slider's value from its sweep.
 * @param {string} slider
 * @param {Offer | undefined} offer what the settings on show call for
 * @param {number} value
 * @returns {string[] | null} the ids of the elements that now show it, or null if there was no sweep to show it from
 */
export function showStep(slider, offer, value) {
  if (!offer || !hasSuitableRequest(slider, offer)) return null;
  const { sweep } = requests[slider];
  if (!sweep) return null;
  const step = sweep.values.findIndex((stepValue) => Math.abs(stepValue - value) < SAME_STEP);
  if (step < 0) return null;

  const movedIds = new Set(Object.keys(sweep.html));
  for (const line of sweep.lines) {
    const plot = plotOf(line.plot);
    const xAxis = axisOf(plot, "x");
    const yAxis = axisOf(plot, line.axis);
    if (!xAxis || !yAxis) continue;
    if (!byId(line.plot).matches(".swept")) byId(line.plot).classList.add("swept");
    moveTrace(plot, line.uid, outline(line, step, xAxis, yAxis));
    movedIds.add(line.plot);
  }
  for (const [id, htmlByStep] of Object.entries(sweep.html)) fill(id, htmlByStep[step]);
  return [...movedIds];
}
