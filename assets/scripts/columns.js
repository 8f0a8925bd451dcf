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
 * @param {boolean} keepsMenus while the user is choosing, since a refusal may not have come as far as the columns
 */
export function showColumns({ sheet: cells, menus = "", refused }, keepsMenus) {
  byId("points-reading").hidden = !cells;
  if (refused) byId("points-reading").setAttribute("open", "");
  if (!keepsMenus) fill("points-menus", menus);
  if (cells?.rows) sheet.show(cells.rows);
}

/**
 * As `hsmix compare --columns` takes them. What no menu has is not read from any column.
 * @param {HTMLSelectElement} changed
 */
function chosenColumns(changed) {
  for (const menu of columnMenus()) if (menu !== changed && menu.value === changed.value) menu.value = "";
  const quantities = [...changed.options].map((option) => option.value).filter(Boolean);
  const words = quantities.map((quantity) => {
    const menu = columnMenus().find((each) => each.value === quantity);
    return `${quantity}=${menu ? numberOf(menu) : "none"}`;
  });
  return words.join(" ");
}

/** @param {(changes: Query) => unknown} readWith */
export function watchColumns(readWith) {
  sheet = new SheetView(byId("points-sheet"));
  sheet.classesOf = ({ column }) => (columnMenus()[column]?.value ? "size-cells" : "");
  byId("points-menus").addEventListener("change", ({ target }) => {
    const menu = /** @type {HTMLSelectElement} */ (target);
    readWith(
      menu.name.startsWith("column-") ? { columns: chosenColumns(menu) } : { [menu.name]: menu.value, columns: "" },
    );
    sheet.draw();
  });
}
