// The sheet of the last file of points, with a menu for what each of its columns holds.
import { all, byId, fill } from "./dom.js";
import { SheetView } from "./sheet.js";

/** @type {SheetView} */
let sheet;

const columnMenus = () => /** @type {HTMLSelectElement[]} */ (all("#points-menus [name^=column-]"));

/** @param {HTMLSelectElement} menu */
const numberOf = (menu) => menu.name.replace("column-", "");

/**
 * @param {{sheet?: SheetReply | null, menus?: string, refused?: string}} reply
 * @param {boolean} keepsMenus true while the user is choosing columns. A file that is refused early comes back with no
 *   menus, which would wipe those choices.
 */
export function showColumns({ sheet: cells, menus = "", refused }, keepsMenus) {
  byId("points-reading").hidden = !cells;
  if (refused) byId("points-reading").setAttribute("open", "");
  if (!keepsMenus) fill("points-menus", menus);
  if (cells?.rows) sheet.show(cells.rows);
}

/**
 * Clear any other menu that has the same quantity as the one that was changed. A quantity is in one column only.
 * @param {HTMLSelectElement} changed
 */
function clearDuplicates(changed) {
  for (const menu of columnMenus()) {
    if (menu !== changed && menu.value === changed.value) menu.value = "";
  }
}

/**
 * The column of each quantity, as `hsmix compare --columns` takes them. One that no menu has is given as "none".
 * @param {HTMLSelectElement} anyMenu whose options list the quantities
 */
function chosenColumns(anyMenu) {
  const quantities = [...anyMenu.options].map((option) => option.value).filter(Boolean);
  const words = quantities.map((quantity) => {
    const menu = columnMenus().find((candidate) => candidate.value === quantity);
    const column = menu ? numberOf(menu) : "none";
    return `${quantity}=${column}`;
  });
  return words.join(" ");
}

/** @param {(changes: Query) => unknown} readWith */
export function watchColumns(readWith) {
  sheet = new SheetView(byId("points-sheet"));
  // A column that is read is marked in the same colour as the sizes in a table of sizes.
  sheet.classesOf = ({ column }) => (columnMenus()[column]?.value ? "size-cells" : "");
  byId("points-menus").addEventListener("change", ({ target }) => {
    const menu = /** @type {HTMLSelectElement} */ (target);
    if (menu.name.startsWith("column-")) {
      clearDuplicates(menu);
      readWith({ columns: chosenColumns(menu) });
    } else {
      readWith({ [menu.name]: menu.value, columns: "" });
    }
    sheet.draw();
  });
}
