// Sorts a table by the column whose heading is clicked.
/* exported makeSortable */
"use strict";

/**
 * The number that a cell shows, with anything that is none last.
 * @param {string} text
 */
function cellValue(text) {
  const unit = text.endsWith(" µs") ? 1e-6 : text.endsWith(" ms") ? 1e-3 : 1;
  const value = parseFloat(text.replace("∞", "Infinity"));
  return Number.isNaN(value) ? Infinity : value * unit;
}

/** @param {HTMLTableElement} table */
function makeSortable(table) {
  const headings = Array.from(table.querySelectorAll("th"));
  headings.forEach((heading, column) => {
    const sort = () => {
      const way = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
      headings.forEach((other) => other.removeAttribute("aria-sort"));
      heading.setAttribute("aria-sort", way > 0 ? "ascending" : "descending");
      const text = (/** @type {HTMLTableRowElement} */ row) => (row.cells[column].textContent || "").trim();
      /** @type {(a: string, b: string) => number} */
      const order = heading.classList.contains("text")
        ? (a, b) => a.localeCompare(b, "en", { numeric: true })
        : (a, b) => cellValue(a) - cellValue(b) || 0;
      const rows = Array.from(table.tBodies[0].rows).sort((a, b) => way * order(text(a), text(b)));
      table.tBodies[0].append(...rows);
    };
    heading.tabIndex = 0;
    heading.addEventListener("click", sort);
    heading.addEventListener("keydown", (event) => event.key === "Enter" && sort());
  });
}
