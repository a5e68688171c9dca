import { element } from "../dom.js";

/** A table that scrolls inside its card, with the keyboard too. */
export function scrollingTable(label: string, header: string[], rows: (string | Node)[][]): HTMLElement {
  const head = element("tr", {}, ...header.map((name) => element("th", { scope: "col" }, name)));
  const body = rows.map((cells) => element("tr", {}, ...cells.map((cell) => element("td", {}, cell))));
  const table = element("table", {}, element("thead", {}, head), element("tbody", {}, ...body));
  return element("div", { className: "scroller", tabIndex: 0, role: "region", ariaLabel: label }, table);
}
