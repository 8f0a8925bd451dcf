// A user's sheet of cells, with its letters and numbers. Only the cells in view exist, so any size scrolls.

const ROW_PIXELS = 26;
const COLUMN_PIXELS = 88;
const NUMBERS_PIXELS = 54; // the column of row numbers
const LONGEST_SCROLL = 5e6; // pixels: browsers lay out little more

/**
 * 0 is A, and 26 is AA.
 * @param {number} column
 * @returns {string}
 */
export const lettersOf = (column) =>
  (column < 26 ? "" : lettersOf(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));

/**
 * @param {number} value
 * @param {number} most
 */
const within = (value, most) => Math.max(0, Math.min(value, most));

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
    this.extent.style.height = `${Math.min((rows.length + 2) * ROW_PIXELS, LONGEST_SCROLL)}px`;
    this.extent.style.width = `${Math.min(NUMBERS_PIXELS + (this.width + 1) * COLUMN_PIXELS, LONGEST_SCROLL)}px`;
    this.element.scrollTo(0, 0);
    this.draw();
  }

  /** @param {number} row from 0 */
  cellsOf(row) {
    return this.rows[row]?.split("\t") ?? [];
  }

  /** How many whole rows and columns are in view, which is the first of each, and which could be the first at most. */
  get window() {
    const { clientHeight, clientWidth, scrollTop, scrollLeft, scrollHeight, scrollWidth } = this.element;
    const rows = Math.max(1, Math.floor(clientHeight / ROW_PIXELS) - 1);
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
   * The cell at a place on the screen, which may be beyond the edges. The letters have row −1, and the numbers column −1.
   * @param {{clientX: number, clientY: number}} place
   * @returns {Cell}
   */
  cellAt({ clientX, clientY }) {
    const corner = this.table.getBoundingClientRect();
    const down = Math.floor((clientY - corner.top) / ROW_PIXELS) - 1;
    const across = Math.floor((clientX - corner.left - NUMBERS_PIXELS) / COLUMN_PIXELS);
    const { top, left } = this.window;
    return { row: top + down, column: left + across };
  }

  /** @param {Cell} cell */
  scrollTo({ row, column }) {
    const { rows, columns, top, left, lastTop, lastLeft } = this.window;
    const { clientHeight, clientWidth, scrollHeight, scrollWidth } = this.element;
    const newTop = Math.min(Math.max(top, row - rows + 1), row);
    const newLeft = Math.min(Math.max(left, column - columns + 1), column);
    if (newTop !== top) this.element.scrollTop = (newTop / lastTop) * (scrollHeight - clientHeight);
    if (newLeft !== left) this.element.scrollLeft = (newLeft / lastLeft) * (scrollWidth - clientWidth);
    this.draw();
  }

  /**
   * The elements stay while the sheet scrolls, since a finger may be on one.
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
        const cell = document.createElement(Boolean(down) === Boolean(across) ? "td" : "th");
        cell.style.width = `${across ? COLUMN_PIXELS : NUMBERS_PIXELS}px`;
        line.append(cell);
      }
    }
    this.table.style.width = `${NUMBERS_PIXELS + columns * COLUMN_PIXELS}px`;
  }

  draw() {
    const { rows, columns, top, left } = this.window;
    this.build(Math.min(rows + 1, this.rows.length - top + 1), Math.min(columns + 1, this.width - left + 1));
    const [letters, ...lines] = this.table.rows;
    for (const [across, heading] of [...letters.cells].slice(1).entries()) {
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
        cell.textContent = cell.title = texts[column] ?? "";
        cell.dataset.cell = `${lettersOf(column)}${row + 1}`;
        cell.className = this.classesOf({ row, column });
      }
    }
  }
}
