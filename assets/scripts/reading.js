// How a table of sizes is read: its sheet with the ranges marked, the boxes that hold them, and the menus.
import { all, byId, fill, onClick, setFlag } from "./dom.js";
import { cellsNamed, holds, Pointer } from "./pointing.js";
import { SheetView } from "./sheet.js";

/** The two ranges of cells, each with the names of the menus that say what its cells mean. */
const MEANINGS = /** @type {Record<string, string[]>} */ ({
  "size-cells": ["size", "bins"],
  "amount-cells": ["by", "amounts"],
});
const RANGES = Object.keys(MEANINGS);
/** The menus that decide which cells there are. */
const SHEET_MENUS = ["sheet", "separator"];
/** How much is brought into view beyond the first size, so that the amounts show too. */
const BEYOND_FIRST_SIZE = { rows: 4, columns: 2 };

/** @type {SheetView} */
let sheet;
/** The range that pointing at the sheet will set. */
let activeRange = "size-cells";

/** @param {string} range */
const boxOf = (range) => /** @type {HTMLInputElement} */ (byId(range));

/** @param {string} name */
function menuValue(name) {
  const menu = /** @type {HTMLSelectElement | undefined} */ (all(`#sizes-menus [name=${name}]`)[0]);
  return menu?.value;
}

/** @param {string} range */
function activate(range) {
  activeRange = range;
  for (const button of all("[data-points-at]")) setFlag(button, "aria-pressed", button.dataset.pointsAt === range);
}

/** @param {string} sizeCells the name of their range, such as A2:A9 */
function scrollToSizes(sizeCells) {
  const first = cellsNamed(sizeCells)?.first;
  if (!first) return;
  const beyond = { row: first.row + BEYOND_FIRST_SIZE.rows, column: first.column + BEYOND_FIRST_SIZE.columns };
  sheet.scrollTo(sheet.nearest(beyond));
  sheet.scrollTo(first);
}

/** @param {SizesReply} reply */
export function showReading({ sheet: cells, menus, ranges, table, summary = "", notes = "" }) {
  byId("sizes-reading").hidden = !cells;
  byId("sizes-reading").classList.toggle("read", Boolean(table));
  fill("sizes-menus", menus);
  byId("sizes-summary").textContent = summary;
  byId("sizes-notes").textContent = notes;
  for (const range of RANGES) {
    const isBeingEdited = boxOf(range) === document.activeElement;
    if (!isBeingEdited) boxOf(range).value = ranges[range];
  }
  if (cells?.rows) {
    sheet.show(cells.rows);
    activate("size-cells");
    scrollToSizes(ranges["size-cells"]);
  }
  sheet.draw();
}

/**
 * The answers with which to read the table after the user has changed one range.
 * That range keeps only the meanings that the user chose. The other menus keep what they show, even if it was proposed.
 * So after new cells of sizes, a proposed "radius" is dropped and worked out anew, while a proposed "by volume" stays.
 * @param {string} changedRange
 * @param {Query} earlier the user's answers so far
 */
function answersAfterChange(changedRange, earlier) {
  /** @type {Query} */
  const answers = {};
  for (const name of MEANINGS[changedRange]) answers[name] = earlier[name] ?? "";

  const [otherRange] = RANGES.filter((range) => range !== changedRange);
  for (const name of [...SHEET_MENUS, ...MEANINGS[otherRange]]) answers[name] = menuValue(name) ?? earlier[name] ?? "";

  for (const range of RANGES) answers[range] = boxOf(range).value.trim();
  if (!answers["amount-cells"]) answers.by = ""; // with no amounts, "by volume" has nothing to apply to
  return answers;
}

/**
 * Make the box in which a range is shown and typed.
 * @param {HTMLElement} place
 * @param {(range: string) => void} rangeChanged
 */
function makeRangeBox(place, rangeChanged) {
  const range = place.dataset.rangeBox ?? "";
  const box = Object.assign(document.createElement("input"), {
    id: range,
    className: "box",
    placeholder: place.dataset.placeholder,
    ariaLabel: place.dataset.label,
    autocomplete: "off",
  });
  box.addEventListener("focus", () => activate(range));
  box.addEventListener("change", () => {
    const first = cellsNamed(box.value)?.first;
    if (first) sheet.scrollTo(sheet.nearest(first));
    rangeChanged(range);
  });
  place.append(box);
}

/**
 * Make the sheet, on which the user points at the active range, and on which both ranges are marked.
 * @param {(range: string) => void} rangeChanged
 */
function makeSheet(rangeChanged) {
  sheet = new SheetView(byId("sizes-sheet"));
  const pointer = new Pointer(sheet, (cells) => {
    boxOf(activeRange).value = cells;
    rangeChanged(activeRange);
  });
  sheet.classesOf = (cell) => {
    const ranges = RANGES.filter((range) => holds(cellsNamed(boxOf(range).value), cell));
    return [...ranges, pointer.classesOf(cell)].join(" ");
  };
}

/**
 * Have the table read again whenever the user changes a range or a menu.
 * @param {() => Query} answersSoFar
 * @param {(answers: Query) => unknown} readWith
 */
export function watchReading(answersSoFar, readWith) {
  /** @param {string} range */
  function rangeChanged(range) {
    sheet.draw();
    readWith(answersAfterChange(range, answersSoFar()));
  }

  makeSheet(rangeChanged);
  for (const place of all("[data-range-box]")) makeRangeBox(place, rangeChanged);
  onClick("[data-points-at]", ({ dataset }) => activate(dataset.pointsAt ?? ""));
  onClick("#propose-again", () => readWith({ sheet: answersSoFar().sheet ?? "" }));

  byId("sizes-menus").addEventListener("change", ({ target }) => {
    const { name, value } = /** @type {HTMLSelectElement} */ (target);
    const kept = SHEET_MENUS.includes(name) ? {} : answersSoFar(); // no earlier answer applies to other cells
    readWith({ ...kept, [name]: value });
  });
}
