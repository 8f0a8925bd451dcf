// A user's sheet of cells, with its letters and numbers. Only the cells in view exist, so any size scrolls.

const ROW_PIXELS = 26;
const COLUMN_PIXELS = 88;
const NUMBERS_PIXELS = 54; // the column of row numbers
const LONGEST_SCROLL = 5e6; // pixels: browsers lay out little more

export const ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";

/**
 * The letters of a column: A for 0, Z for 25, and AA for 26.
 * @param {number} column
 * @returns {string}
 */
function lettersOf(column) {
  const lastLetter = ALPHABET[column % ALPHABET.length];
  const fullRounds = Math.floor(column / ALPHABET.length);
  return fullRounds > 0 ? lettersOf(fullRounds - 1) + lastLetter : lastLetter;
}

/**
 * The name of a cell, such as B3.
 * @param {Cell} cell
 */
export const nameOf = ({ row, column }) => `${lettersOf(column)}${row + 1}`;

/**
 * The nearest number to a value from 0 to `most`.
 * @param {number} value
 * @param {number} most
 */
const within = (value, most) => Math.max(0, Math.min(value, most));

/**
 * The first row in view after the least scrolling that shows a wanted row. It serves for columns too.
 * @param {number} wanted
 * @param {number} first the first that is in view before scrolling
 * @param {number} count how many are in view
 */
function firstToShow(wanted, first, count) {
  if (wanted < first) return wanted;
  if (wanted >= first + count) return wanted - count + 1;
  return first;
}

export class SheetView {
  /** @type {string[]} with tabs between the cells */
  rows = [];
  width = 0;
  /** @type {(cell: Cell) => string} the classes of a cell */
  classesOf = () => "";

  /** @param {HTMLElement} element it scrolls */
  constructor(element) {
    this.element = element;
    this.table = document.createElement("table");
    this.extent = document.createElement("div"); // as large as the whole sheet
    this.extent.append(this.table);
    element.append(this.extent);
    element.addEventListener("scroll", () => this.draw());
    new ResizeObserver(() => this.draw()).observe(element);
  }

  /** @param {string[]} rows */
  show(rows) {
    this.rows = rows;
    this.width = rows.reduce((widest, row) => Math.max(widest, row.split("\t").length), 0);
    const heightPixels = (rows.length + 2) * ROW_PIXELS; // with the row of letters, and an empty one at the end
    const widthPixels = NUMBERS_PIXELS + (this.width + 1) * COLUMN_PIXELS; // with an empty column at the end
    this.extent.style.height = `${Math.min(heightPixels, LONGEST_SCROLL)}px`;
    this.extent.style.width = `${Math.min(widthPixels, LONGEST_SCROLL)}px`;
    this.element.scrollTo(0, 0);
    this.draw();
  }

  /** @param {number} row from 0 */
  cellsOf(row) {
    return this.rows[row]?.split("\t") ?? [];
  }

  /**
   * The part of the sheet in view. It has `rows` whole rows from `top`, and `columns` whole columns from `left`.
   * As the scroll bars go from end to end, `top` goes from 0 to `lastTop`, and `left` from 0 to `lastLeft`.
   */
  get viewport() {
    const { clientHeight, clientWidth, scrollTop, scrollLeft, scrollHeight, scrollWidth } = this.element;
    const rows = Math.max(1, Math.floor(clientHeight / ROW_PIXELS) - 1); // less the row of letters
    const columns = Math.max(1, Math.floor((clientWidth - NUMBERS_PIXELS) / COLUMN_PIXELS));
    const lastTop = Math.max(0, this.rows.length - rows);
    const lastLeft = Math.max(0, this.width - columns);
    const top = Math.round((lastTop * scrollTop) / Math.max(1, scrollHeight - clientHeight));
    const left = Math.round((lastLeft * scrollLeft) / Math.max(1, scrollWidth - clientWidth));
    return { rows, columns, top: within(top, lastTop), left: within(left, lastLeft), lastTop, lastLeft };
  }

  /**
   * The nearest cell of the sheet.
   * @param {Cell} cell
   */
  nearest({ row, column }) {
    return { row: within(row, this.rows.length - 1), column: within(column, this.width - 1) };
  }

  /**
   * The cell at a place on the screen, which may be beyond the edges.
   * The letters have row −1, and the numbers column −1.
   * @param {{clientX: number, clientY: number}} place
   * @returns {Cell}
   */
  cellAt({ clientX, clientY }) {
    const corner = this.table.getBoundingClientRect();
    const down = Math.floor((clientY - corner.top) / ROW_PIXELS) - 1;
    const across = Math.floor((clientX - corner.left - NUMBERS_PIXELS) / COLUMN_PIXELS);
    const { top, left } = this.viewport;
    return { row: top + down, column: left + across };
  }

  /**
   * Scroll as little as brings a cell into view.
   * @param {Cell} cell
   */
  scrollTo({ row, column }) {
    const { rows, columns, top, left, lastTop, lastLeft } = this.viewport;
    const { clientHeight, clientWidth, scrollHeight, scrollWidth } = this.element;
    const newTop = firstToShow(row, top, rows);
    const newLeft = firstToShow(column, left, columns);
    if (newTop !== top) this.element.scrollTop = (newTop / lastTop) * (scrollHeight - clientHeight);
    if (newLeft !== left) this.element.scrollLeft = (newLeft / lastLeft) * (scrollWidth - clientWidth);
    this.draw();
  }

  /**
   * Give the table this many empty cells, besides its letters and numbers.
   * If it has that many, its elements stay, since a finger may be on one while the sheet scrolls.
   * @param {number} rows
   * @param {number} columns
   */
  build(rows, columns) {
    if (this.table.rows.length === rows + 1 && this.table.rows[0].cells.length === columns + 1) return;
    this.table.replaceChildren();
    for (let down = 0; down <= rows; down++) {
      const line = this.table.insertRow();
      line.style.height = `${ROW_PIXELS}px`;
      for (let across = 0; across <= columns; across++) {
        const isLetter = down === 0 && across > 0;
        const isRowNumber = across === 0 && down > 0;
        const cell = document.createElement(isLetter || isRowNumber ? "th" : "td");
        cell.style.width = `${across ? COLUMN_PIXELS : NUMBERS_PIXELS}px`;
        line.append(cell);
      }
    }
    this.table.style.width = `${NUMBERS_PIXELS + columns * COLUMN_PIXELS}px`;
  }

  draw() {
    const { rows, columns, top, left } = this.viewport;
    // One more row and column are drawn: those that are partly in view, or the empty ones at the end.
    const rowsDrawn = Math.min(rows, this.rows.length - top) + 1;
    const columnsDrawn = Math.min(columns, this.width - left) + 1;
    this.build(rowsDrawn, columnsDrawn);

    const [letterRow, ...lines] = this.table.rows;
    const [_corner, ...headings] = letterRow.cells;
    for (const [across, heading] of headings.entries()) {
      heading.textContent = lettersOf(left + across);
      heading.dataset.column = String(left + across);
    }
    for (const [down, line] of lines.entries()) {
      const row = top + down;
      const texts = this.cellsOf(row);
      const [number, ...cells] = line.cells;
      number.textContent = String(row + 1);
      number.dataset.row = String(row);
      for (const [across, cell] of cells.entries()) {
        const column = left + across;
        const text = texts[column] ?? "";
        cell.title = text;
        cell.textContent = text;
        cell.dataset.cell = nameOf({ row, column });
        cell.className = this.classesOf({ row, column });
      }
    }
  }
}
