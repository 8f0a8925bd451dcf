// How a table of sizes is read: its sheet with the ranges marked, the boxes that hold them, and the menus.
// These only show the server's reading. A change to one is passed on as the user's choice, and nothing is read back.
import { all, byId, fill, onClick, setFlag } from "./dom.js";
import { cellsNamed, holds, Pointer } from "./pointing.js";
import { SheetView } from "./sheet.js";

const RANGES = ["size-cells", "amount-cells"];
/** How much is brought into view beyond the first size, so that the amounts show too. */
const BEYOND_FIRST_SIZE = { rows: 4, columns: 2 };

/** @type {SheetView} */
let sheet;
/** @type {Pointer} */
let pointer;
/** The range that pointing at the sheet will set. */
let activeRange = "size-cells";

/** @param {string} range */
const boxOf = (range) => /** @type {HTMLInputElement} */ (byId(range));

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
export function showReading({ sheet: cells, menus, ranges, table, summary = "", doubts = "", notes = "" }) {
  byId("sizes-reading").hidden = !cells;
  byId("sizes-reading").classList.toggle("read", Boolean(table));
  fill("sizes-menus", menus);
  fill("sizes-doubts", doubts);
  byId("sizes-summary").textContent = summary;
  byId("sizes-notes").textContent = notes;
  const isNewSheet = Boolean(cells?.rows);
  for (const range of RANGES) {
    const box = boxOf(range);
    if (isNewSheet) delete box.dataset.typing;
    if (!box.dataset.typing) box.value = ranges[range];
  }
  if (cells?.rows) {
    pointer.reset();
    sheet.show(cells.rows);
    activate("size-cells");
    scrollToSizes(ranges["size-cells"]);
  }
  sheet.draw();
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
  // The focus alone does not make it active, since the Tab key passes both boxes on its way to the sheet.
  box.addEventListener("pointerdown", () => activate(range));
  box.addEventListener("input", () => {
    box.dataset.typing = "true";
    activate(range);
  });
  box.addEventListener("blur", () => delete box.dataset.typing);
  box.addEventListener("change", () => {
    delete box.dataset.typing;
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
  pointer = new Pointer(sheet, (cells) => {
    boxOf(activeRange).value = cells;
    rangeChanged(activeRange);
  });
  sheet.classesOf = (cell) => {
    const ranges = RANGES.filter((range) => holds(cellsNamed(boxOf(range).value), cell));
    return [...ranges, pointer.classesOf(cell)].join(" ");
  };
}

/**
 * Pass on each choice that the user makes by a range, a menu or a button.
 * @param {(choices: Query) => unknown} choose
 */
export function watchReading(choose) {
  /** @param {string} range */
  function rangeChanged(range) {
    sheet.draw();
    const ifEmpty = range === "amount-cells" ? "none" : ""; // with no sizes marked, they are proposed again
    choose({ [range]: boxOf(range).value.trim() || ifEmpty });
  }

  makeSheet(rangeChanged);
  for (const place of all("[data-range-box]")) makeRangeBox(place, rangeChanged);
  onClick("[data-points-at]", ({ dataset }) => activate(dataset.pointsAt ?? ""));
  onClick("#sizes-doubts [data-answers]", ({ dataset }) => choose(JSON.parse(dataset.answers ?? "{}")));
  byId("sizes-menus").addEventListener("change", ({ target }) => {
    const { name, value } = /** @type {HTMLSelectElement} */ (target);
    choose({ [name]: value });
  });
}
