// A table that is searched and sorted whole, and shown a page at a time.

import { make, setText } from "./dom.js";
import { counted } from "./format.js";

const PAGE_ROWS = 15;
const ALPHABET = new Intl.Collator(undefined, { numeric: true });

/**
 * @template Row
 * @typedef {object} Column
 * @property {string} heading
 * @property {string} [group] Stands in small type above the heading.
 * @property {(row: Row) => Node | string} cell
 * @property {(row: Row) => string | number} [key] What to sort by. NaN always comes last.
 * @property {string} [className]
 */

/** @template Row */
export class Grid {
  /** @type {Row[]} */
  #rows = [];
  /** @type {Column<Row>[]} */
  #columns = [];
  /** The rows that match, in order. An edit leaves it alone, so that no row slips away. */
  #found = /** @type {Row[]} */ ([]);
  #sorting = { column: -1, sign: 1 };
  #page = 0;
  #noun;
  #name;

  #search = Object.assign(make("input", "search"), { type: "search" });
  #head = make("tr", "");
  #body = make("tbody", "");
  #extent = Object.assign(make("p", "muted small"), { role: "status" });
  #previous = make("button", "link", "Previous");
  #next = make("button", "link", "Next");

  /**
   * @param {HTMLElement} holder
   * @param {string} noun What a row is.
   * @param {(row: Row) => string} name What is searched.
   */
  constructor(holder, noun, name) {
    this.#noun = noun;
    this.#name = name;
    this.#search.placeholder = this.#search.ariaLabel = `Search ${noun}s`;
    this.#search.addEventListener("input", () => this.#arrange(0));
    this.#previous.addEventListener("click", () => this.#turnTo(this.#page - 1));
    this.#next.addEventListener("click", () => this.#turnTo(this.#page + 1));
    const table = make("table", "", make("thead", "", this.#head), this.#body);
    const pager = make("div", "row", this.#extent, this.#previous, this.#next);
    holder.replaceChildren(make("div", "spread", this.#search, pager), make("div", "frame", table));
  }

  /**
   * @param {Row[]} rows
   * @param {Column<Row>[]} columns
   */
  show(rows, columns) {
    if (columns.length !== this.#columns.length) this.#sorting = { column: -1, sign: 1 };
    [this.#rows, this.#columns] = [rows, columns];
    this.#head.replaceChildren(...columns.map((column, index) => this.#heading(column, index)));
    this.#arrange(this.#page);
  }

  /**
   * Brings a row into view, and gives its cells.
   * @param {Row} row
   */
  reveal(row) {
    if (!this.#found.includes(row)) {
      this.#search.value = "";
      this.#arrange(0);
    }
    const index = this.#found.indexOf(row);
    this.#turnTo(Math.floor(index / PAGE_ROWS));
    return this.#body.rows[index % PAGE_ROWS].cells;
  }

  /** @type {(column: Column<Row>, index: number) => HTMLElement} */
  #heading({ heading, group, key, className = "" }, index) {
    const words = group ? [make("small", "", `${group} `), heading] : [heading];
    if (!key) return make("th", className, ...words);
    const button = make("button", "sort", ...words);
    button.addEventListener("click", () => {
      const { column, sign } = this.#sorting;
      this.#sorting = { column: index, sign: column === index ? -sign : 1 };
      this.#arrange(0);
    });
    return make("th", className, button);
  }

  /** @param {number} page */
  #arrange(page) {
    const sought = this.#search.value.trim().toLowerCase();
    this.#found = this.#rows.filter((row) => this.#name(row).toLowerCase().includes(sought));
    const { column, sign } = this.#sorting;
    const key = this.#columns[column]?.key;
    if (key) {
      const keyed = this.#found.map((row) => ({ row, key: key(row) }));
      keyed.sort(({ key: a }, { key: b }) =>
        typeof a === "number" && typeof b === "number"
          ? Number(isNaN(a)) - Number(isNaN(b)) || sign * (a - b)
          : sign * ALPHABET.compare(`${a}`, `${b}`),
      );
      this.#found = keyed.map(({ row }) => row);
    }
    for (const [index, heading] of [...this.#head.children].entries())
      heading.ariaSort = index !== column ? null : sign > 0 ? "ascending" : "descending";
    this.#turnTo(page);
  }

  /** @param {number} page */
  #turnTo(page) {
    const count = this.#found.length;
    const last = Math.max(0, Math.ceil(count / PAGE_ROWS) - 1);
    this.#page = Math.max(0, Math.min(page, last));
    const start = this.#page * PAGE_ROWS;
    const shown = this.#found.slice(start, start + PAGE_ROWS);
    const cells = (/** @type {Row} */ row) =>
      this.#columns.map(({ cell, className = "" }) => make("td", className, cell(row)));
    this.#body.replaceChildren(...shown.map((row) => make("tr", "", ...cells(row))));

    const [from, to] = [start + 1, start + shown.length].map((end) => end.toLocaleString("en"));
    setText(this.#extent, (last ? `${from}–${to} of ` : "") + counted(count, this.#noun));
    this.#previous.hidden = this.#next.hidden = !last;
    // Disabling a button would drop the keyboard's focus.
    this.#previous.ariaDisabled = `${this.#page === 0}`;
    this.#next.ariaDisabled = `${this.#page === last}`;
  }
}
