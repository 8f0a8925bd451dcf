// Pointing at one row or one column of a sheet's cells: by a drag, by a tap on each end, or by keys.
import { announce } from "./dom.js";
import { lettersOf } from "./sheet.js";
import { wasTap } from "./taps.js";

const RANGE = /^([A-Z]+)(\d+)(?::([A-Z]*)(\d*))?$/; // C2:G2, A2:A, or one cell
const NUMBER = /^[<>≤≥]? ?[+−-]?[.,]?\d/; // how one starts
const MOVES = /** @type {Record<string, [number, number]>} rows and columns */ ({
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  PageUp: [-10, 0],
  PageDown: [10, 0],
});
const TO_THE_END = 1e9; // times as far, with Ctrl

/** @param {Cell} cell */
const nameOf = ({ row, column }) => `${lettersOf(column)}${row + 1}`;

/** @param {string} letters */
const columnOf = (letters) => [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0) - 1;

/**
 * @param {string} name
 * @returns {Cells | null}
 */
export function cellsNamed(name) {
  const [, left, top, right = left, bottom = top] = name.toUpperCase().replace(/[$\s]/g, "").match(RANGE) ?? [];
  if (!left) return null;
  return {
    first: { row: Number(top) - 1, column: columnOf(left) },
    last: { row: bottom ? Number(bottom) - 1 : Infinity, column: right ? columnOf(right) : Infinity },
  };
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
  return end.row < from.row || end.column < from.column ? { first: end, last: from } : { first: from, last: end };
}

export class Pointer {
  /** @type {Cell} where the keys are */
  cursor = { row: 0, column: 0 };
  /** @type {Cell | null} one end of the range that is being chosen */
  anchor = null;
  /** @type {Cell | null} where the mouse went down, once it has left that cell */
  dragStart = null;
  isDragging = false;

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
    sheet.element.addEventListener("keydown", (event) => this.keyed(event));
    sheet.element.addEventListener("keyup", ({ key }) => key === "Shift" && this.finishIfLong());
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

  finishIfLong() {
    if (this.anchor && nameOf(this.anchor) !== nameOf(this.cursor)) this.choose(runBetween(this.anchor, this.cursor));
  }

  /** The cursor's cell is one end of the range, or else the other. */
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
   * A letter or a number at the edge stands for all from the first number in its column or row to the last.
   * @param {DOMStringMap} heading
   */
  chooseLine({ row, column }) {
    const { sheet } = this;
    const texts = row ? sheet.cellsOf(Number(row)) : sheet.rows.map((_, each) => sheet.cellsOf(each)[Number(column)]);
    const areNumbers = texts.map((text) => NUMBER.test(text ?? ""));
    if (!areNumbers.includes(true)) return;
    const at = (/** @type {number} */ place) => ({ row: Number(row ?? place), column: Number(column ?? place) });
    this.choose({ first: at(areNumbers.indexOf(true)), last: at(areNumbers.lastIndexOf(true)) });
  }

  /**
   * A finger's drag scrolls the sheet, so only a mouse or a pen drags over cells.
   * @param {PointerEvent} event
   */
  pressed(event) {
    const isOnCell = event.target instanceof HTMLElement && event.target.dataset.cell;
    if (event.pointerType === "touch" || event.button || !isOnCell) return;
    this.isDragging = true;
    this.sheet.table.setPointerCapture(event.pointerId);
    this.cursor = this.sheet.nearest(this.sheet.cellAt(event));
  }

  /** @param {PointerEvent} event */
  dragged(event) {
    if (!this.isDragging) return;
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
    this.isDragging = false;
    this.dragStart = null;
  }

  /** @param {KeyboardEvent} event */
  keyed(event) {
    const { key, shiftKey, ctrlKey, metaKey } = event;
    if (key in MOVES) {
      const [down, across] = MOVES[key].map((steps) => steps * (ctrlKey || metaKey ? TO_THE_END : 1));
      if (shiftKey) this.anchor ??= this.cursor;
      this.moveTo({ row: this.cursor.row + down, column: this.cursor.column + across });
      announce(`${nameOf(this.cursor)}: ${this.sheet.cellsOf(this.cursor.row)[this.cursor.column] ?? ""}`);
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
