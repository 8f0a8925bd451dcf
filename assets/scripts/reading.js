// How a table of sizes is read: its sheet with the ranges marked, the boxes that hold them, and the menus.
import { all, byId, fill, onClick, setAttribute } from "./dom.js";
import { cellsNamed, holds, Pointer } from "./pointing.js";
import { SheetView } from "./sheet.js";

/** What was said of each range, and so goes with it when the user points at other cells. */
const MEANINGS = /** @type {Record<string, string[]>} */ ({
  "size-cells": ["size", "bins"],
  "amount-cells": ["by", "amounts"],
});
const RANGES = Object.keys(MEANINGS);

/** @type {SheetView} */
let sheet;
let pointsAt = "size-cells";

/** @param {string} range */
const boxOf = (range) => /** @type {HTMLInputElement} */ (byId(range));

/** @param {string} name */
const menuValue = (name) => /** @type {HTMLSelectElement | undefined} */ (all(`#sizes-menus [name=${name}]`)[0])?.value;

/** @param {string} range */
function pointAt(range) {
  pointsAt = range;
  for (const button of all("[data-points-at]")) setAttribute(button, "aria-pressed", button.dataset.pointsAt === range);
}

/** @param {SizesReply} reply */
export function showReading({ sheet: cells, menus, ranges, table, summary = "", notes = "" }) {
  byId("sizes-reading").hidden = !cells;
  byId("sizes-reading").classList.toggle("read", Boolean(table));
  fill("sizes-menus", menus);
  byId("sizes-summary").textContent = summary;
  byId("sizes-notes").textContent = notes;
  for (const range of RANGES) if (boxOf(range) !== document.activeElement) boxOf(range).value = ranges[range];
  if (cells?.rows) {
    sheet.show(cells.rows);
    pointAt("size-cells");
    const first = cellsNamed(ranges["size-cells"])?.first;
    if (first) {
      sheet.scrollTo(sheet.nearest({ row: first.row + 4, column: first.column + 2 })); // so that the amounts show too
      sheet.scrollTo(first);
    }
  }
  sheet.draw();
}

/**
 * The ranges in the boxes replace the proposal. The menus of the range that stays keep their values.
 * @param {string} changed
 * @param {Query} answers those so far
 */
function withRanges(changed, answers) {
  const pointed = Object.fromEntries(RANGES.map((range) => [range, boxOf(range).value.trim()]));
  const ofOtherRange = RANGES.filter((range) => range !== changed).flatMap((range) => MEANINGS[range]);
  const asShown = ["sheet", "separator", ...ofOtherRange].map((name) => [name, menuValue(name) ?? answers[name] ?? ""]);
  const asChosen = MEANINGS[changed].map((name) => [name, answers[name] ?? ""]);
  const kept = Object.fromEntries([...asChosen, ...asShown]);
  return pointed["amount-cells"] ? { ...kept, ...pointed } : { ...kept, ...pointed, by: "" };
}

/**
 * @param {() => Query} answersSoFar
 * @param {(answers: Query) => unknown} readWith
 */
export function watchReading(answersSoFar, readWith) {
  const rangeChanged = (/** @type {string} */ range) => {
    sheet.draw();
    readWith(withRanges(range, answersSoFar()));
  };
  sheet = new SheetView(byId("sizes-sheet"));
  const pointer = new Pointer(sheet, (cells) => {
    boxOf(pointsAt).value = cells;
    rangeChanged(pointsAt);
  });
  sheet.classesOf = (cell) => {
    const ranges = RANGES.filter((range) => holds(cellsNamed(boxOf(range).value), cell));
    return [...ranges, pointer.classesOf(cell)].join(" ");
  };

  for (const place of all("[data-range-box]")) {
    const range = place.dataset.rangeBox ?? "";
    const { placeholder, label: ariaLabel } = place.dataset;
    const box = Object.assign(document.createElement("input"), { id: range, className: "box", placeholder, ariaLabel });
    box.autocomplete = "off";
    box.addEventListener("focus", () => pointAt(range));
    box.addEventListener("change", () => {
      const first = cellsNamed(box.value)?.first;
      if (first) sheet.scrollTo(sheet.nearest(first));
      rangeChanged(range);
    });
    place.append(box);
  }
  onClick("[data-points-at]", ({ dataset }) => pointAt(dataset.pointsAt ?? ""));
  onClick("#propose-again", () => readWith({ sheet: answersSoFar().sheet ?? "" }));

  byId("sizes-menus").addEventListener("change", ({ target }) => {
    const { name, value } = /** @type {HTMLSelectElement} */ (target);
    const makesOtherCells = name === "sheet" || name === "separator"; // of which nothing has been said yet
    readWith({ ...(makesOtherCells ? {} : answersSoFar()), [name]: value });
  });
}
