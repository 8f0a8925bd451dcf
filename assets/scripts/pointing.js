// Pointing at one row or one column of a sheet's cells: by a drag, by a tap on each end, or by keys.
import { announce } from "./dom.js";
import { ALPHABET, nameOf } from "./sheet.js";
import { wasTap } from "./taps.js";

const RANGE = /^(?<left>[A-Z]+)(?<top>\d+)(?::(?<right>[A-Z]*)(?<bottom>\d*))?$/; // C2:G2, A2:A, or one cell
const NUMBER = /^[<>≤≥]? ?[+−-]?[.,]?\d/; // the start of a number, as in 12, −.5 or "< 0,3"
const MOVES = /** @type {Record<string, {down: number, across: number}>} */ ({
  ArrowUp: { down: -1, across: 0 },
  ArrowDown: { down: 1, across: 0 },
  ArrowLeft: { down: 0, across: -1 },
  ArrowRight: { down: 0, across: 1 },
  PageUp: { down: -10, across: 0 },
  PageDown: { down: 10, across: 0 },
});
const CTRL_FACTOR = 1e9; // with Ctrl a key moves this many times as far, which is to the edge of any sheet

/**
 * The column that some letters name: 0 for A, 25 for Z, and 26 for AA.
 * @param {string} letters
 */
function columnOf(letters) {
  let countedFromOne = 0;
  for (const letter of letters) {
    const digit = ALPHABET.indexOf(letter) + 1;
    countedFromOne = ALPHABET.length * countedFromOne + digit;
  }
  return countedFromOne - 1;
}

/**
 * The cells that a name such as C2:G2 stands for, or null if it is no such name. An open end, as in A2:A, is infinite.
 * @param {string} name
 * @returns {Cells | null}
 */
export function cellsNamed(name) {
  const plainName = name.toUpperCase().replace(/[$\s]/g, "");
  const parts = plainName.match(RANGE)?.groups;
  if (!parts) return null;
  const first = { row: Number(parts.top) - 1, column: columnOf(parts.left) };
  const isOneCell = !plainName.includes(":");
  if (isOneCell) return { first, last: { ...first } };
  const lastRow = parts.bottom ? Number(parts.bottom) - 1 : Infinity;
  const lastColumn = parts.right ? columnOf(parts.right) : Infinity;
  return { first, last: { row: lastRow, column: lastColumn } };
}

/**
 * @param {Cells | null} cells
 * @param {Cell} cell
 */
export function holds(cells, { row, column }) {
  if (!cells) return false;
  const { first, last } = cells;
  return row >= first.row && row <= last.row && column >= first.column && column <= last.column;
}

/**
 * The run from one cell towards another, along the row or the column, whichever leads further.
 * @param {Cell} from
 * @param {Cell} to
 * @returns {Cells}
 */
function runBetween(from, to) {
  const isAlongRow = Math.abs(to.column - from.column) > Math.abs(to.row - from.row);
  const end = isAlongRow ? { row: from.row, column: to.column } : { row: to.row, column: from.column };
  const runsBackwards = end.row < from.row || end.column < from.column;
  return runsBackwards ? { first: end, last: from } : { first: from, last: end };
}

export class Pointer {
  /** @type {Cell} where the keys are */
  cursor = { row: 0, column: 0 };
  /** @type {Cell | null} one end of the range that is being chosen */
  anchor = null;
  /** @type {Cell | null} the cell where the mouse went down. It is null until the pointer leaves that cell. */
  dragStart = null;
  isPressed = false;

  /**
   * @param {import("./sheet.js").SheetView} sheet
   * @param {(range: string) => void} onChosen
   */
  constructor(sheet, onChosen) {
    this.sheet = sheet;
    this.onChosen = onChosen;
    sheet.table.addEventListener("pointerdown", (event) => this.pressed(event));
    sheet.table.addEventListener("pointermove", (event) => this.dragged(event));
    sheet.table.addEventListener("pointerup", (event) => this.released(event));
    sheet.table.addEventListener("pointercancel", () => this.endDrag());
    sheet.element.addEventListener("keydown", (event) => this.keyDown(event));
    sheet.element.addEventListener("keyup", ({ key }) => {
      if (key === "Shift") this.shiftReleased();
    });
  }

  /** Forget any half-made mark, and go back to the first cell. */
  reset() {
    this.cursor = { row: 0, column: 0 };
    this.anchor = null;
    this.endDrag();
  }

  /** @param {Cell} cell */
  classesOf(cell) {
    const isPending = this.anchor && holds(runBetween(this.anchor, this.cursor), cell);
    const isCursor = cell.row === this.cursor.row && cell.column === this.cursor.column;
    return `${isPending ? "pending" : ""} ${isCursor ? "current" : ""}`;
  }

  /** @param {Cells} cells */
  choose({ first, last }) {
    this.anchor = null;
    this.onChosen(`${nameOf(first)}:${nameOf(last)}`);
  }

  /** Choose the range that was drawn out while Shift was held, if it has more than one cell. */
  shiftReleased() {
    if (!this.anchor) return;
    const isOneCell = nameOf(this.anchor) === nameOf(this.cursor);
    if (!isOneCell) this.choose(runBetween(this.anchor, this.cursor));
  }

  /** Make the cursor's cell an end of the range. The first end is the anchor, and the second completes the choice. */
  mark() {
    if (this.anchor) this.choose(runBetween(this.anchor, this.cursor));
    else this.anchor = this.cursor;
    this.sheet.draw();
  }

  /** @param {Cell} cell */
  moveTo(cell) {
    this.cursor = this.sheet.nearest(cell);
    this.sheet.scrollTo(this.cursor);
  }

  /**
   * Choose, in the row or the column of a heading, the cells from its first number to its last.
   * @param {DOMStringMap} heading its data: either a row or a column
   */
  chooseLine(heading) {
    if (heading.row) {
      const row = Number(heading.row);
      this.chooseNumbers(this.sheet.cellsOf(row), (column) => ({ row, column }));
    } else {
      const column = Number(heading.column);
      const texts = this.sheet.rows.map((_, row) => this.sheet.cellsOf(row)[column] ?? "");
      this.chooseNumbers(texts, (row) => ({ row, column }));
    }
  }

  /**
   * @param {string[]} texts of the cells along a row or a column
   * @param {(index: number) => Cell} cellOf gives the cell of each text
   */
  chooseNumbers(texts, cellOf) {
    const areNumbers = texts.map((text) => NUMBER.test(text));
    if (!areNumbers.includes(true)) return;
    const first = cellOf(areNumbers.indexOf(true));
    const last = cellOf(areNumbers.lastIndexOf(true));
    this.choose({ first, last });
  }

  /**
   * A finger's drag scrolls the sheet, so only a mouse or a pen drags over cells.
   * @param {PointerEvent} event
   */
  pressed(event) {
    const isOnCell = event.target instanceof HTMLElement && event.target.dataset.cell;
    if (event.pointerType === "touch" || event.button || !isOnCell) return;
    this.isPressed = true;
    this.sheet.table.setPointerCapture(event.pointerId);
    this.cursor = this.sheet.nearest(this.sheet.cellAt(event));
  }

  /** @param {PointerEvent} event */
  dragged(event) {
    if (!this.isPressed) return;
    const cell = this.sheet.nearest(this.sheet.cellAt(event));
    if (nameOf(cell) === nameOf(this.cursor)) return;
    this.dragStart ??= this.cursor;
    this.anchor = this.dragStart;
    this.moveTo(cell);
  }

  /** @param {PointerEvent} event */
  released(event) {
    const heading = event.target instanceof HTMLElement && event.target.closest("th");
    if (this.dragStart) {
      this.mark();
    } else if (wasTap() && heading) {
      this.chooseLine(heading.dataset);
    } else if (wasTap()) {
      this.cursor = this.sheet.nearest(this.sheet.cellAt(event));
      this.mark();
    }
    this.endDrag();
  }

  endDrag() {
    this.isPressed = false;
    this.dragStart = null;
  }

  /** @param {KeyboardEvent} event */
  keyDown(event) {
    const { key, shiftKey, ctrlKey, metaKey } = event;
    if (key in MOVES) {
      const { down, across } = MOVES[key];
      const factor = ctrlKey || metaKey ? CTRL_FACTOR : 1;
      if (shiftKey) this.anchor ??= this.cursor;
      this.moveTo({ row: this.cursor.row + down * factor, column: this.cursor.column + across * factor });
      const text = this.sheet.cellsOf(this.cursor.row)[this.cursor.column] ?? "";
      announce(`${nameOf(this.cursor)}: ${text}`);
    } else if (key === "Enter" || key === " ") {
      this.mark();
    } else if (key === "Escape") {
      this.anchor = null;
      this.sheet.draw();
    } else {
      return;
    }
    event.preventDefault();
  }
}
