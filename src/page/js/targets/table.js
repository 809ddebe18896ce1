// The card in which targets and resources are edited.

/** @import { Entry } from "../common/entries.js" */
/** @import { Column } from "../common/grid.js" */
/** @import { Path } from "../types.js" */
/** @import { Row } from "./edits.js" */
/** @import { Field } from "./fields.js" */

import { find, make, setNote, setText, whileBusy } from "../common/dom.js";
import { INTERVAL, NUMBER } from "../common/entries.js";
import { Grid } from "../common/grid.js";
import { reword, sentence } from "../common/messages.js";
import { Problem } from "../service/api.js";
import { Edits, Typo } from "./edits.js";
import { NAME_FIELD, counts, fieldName, fields, valueAt } from "./fields.js";

/** Of more attackers than this, one is shown at a time. */
const FEW_ATTACKERS = 2;

const card = find("#targets", HTMLElement);
const notice = find("#targets-error", HTMLElement);
const attackers = find("#targets-attacker", HTMLSelectElement);
const undo = find("#targets-undo", HTMLElement);
const solve = find("#targets-solve", HTMLElement);

/**
 * @typedef {object} Use
 * @property {string} action What the main button says.
 * @property {boolean} hasCounts Whether the resources are edited here.
 * @property {(edits: Edits) => void} onEdit
 * @property {(edits: Edits) => Promise<unknown>} onSolve
 */

export class TargetTable {
  #edits;
  #use;
  #fields;
  /** @type {Grid<Row>} */
  #grid = new Grid(find("#targets-grid", HTMLElement), "target", (row) => this.#name(row));

  /**
   * @param {Edits} edits
   * @param {Use} use
   * @param {AbortSignal} signal
   */
  constructor(edits, use, signal) {
    this.#edits = edits;
    this.#use = use;
    this.#fields = fields(edits.game);
    const names = edits.game.attackers.map(({ name }) => name);
    attackers.replaceChildren(...names.map((name) => new Option(name)));
    find("#targets-whose", HTMLElement).hidden = names.length <= FEW_ATTACKERS;
    find("#targets-kinds", HTMLElement).hidden = !Array.isArray(edits.game.resources);
    attackers.addEventListener("change", () => this.#show(), { signal });
    find("#targets-add", HTMLElement).addEventListener("click", () => this.#add(), { signal });
    undo.addEventListener("click", () => this.#undo(), { signal });
    const run = async () => this.#isComplete() && use.onSolve(this.#edits);
    const onError = (/** @type {unknown} */ error) => signal.aborted || this.blame(error);
    solve.addEventListener("click", () => whileBusy(solve, run, onError), { signal });
    setText(solve, use.action);
    setNote(notice, "");
    this.#show();
    card.hidden = false;
  }

  /**
   * Shows a refusal, and goes to the cell that it is about.
   * @param {unknown} error
   */
  blame(error) {
    const place = (error instanceof Problem && error.place?.replace(/^\/game\//, "/")) || "";
    const text = sentence(error).replace(/^after the patch, /, "");
    const bare = reword(text, /\b(min|max)_coverage\b/, (_, end) =>
      end === "min" ? "“Cover at least”" : "“Cover at most”",
    ).replace(/ \(at [^"]*\)$/, "");
    const steps = place.split("/");
    const row = this.#edits.rows[Number(steps[1] === "targets" ? steps[2] : steps[4])];
    const isAt = (/** @type {Path} */ path) => `${place}/`.startsWith(`/${path.join("/")}/`);
    const field = row && this.#fields.find(({ path }) => isAt(path(row.at)));
    if (field) this.#point(row, field, bare);
    else setNote(notice, sentence(bare));
  }

  /** @param {Row} row */
  #name({ at }) {
    return this.#edits.game.targets[at].name;
  }

  #shownFields() {
    const all = attackers.length <= FEW_ATTACKERS;
    return this.#fields.filter(
      ({ attacker }) => all || attacker === undefined || attacker === attackers.selectedIndex,
    );
  }

  #show() {
    const { game, rows, original, touched } = this.#edits;
    const amounts = counts(game).map(({ kind, path, entry }) => {
      const label = kind === null ? "Number of resources" : `Number of ${kind} units`;
      return make("label", "", label, this.#input(label, entry, path, valueAt(original, path)));
    });
    find("#targets-counts", HTMLElement).replaceChildren(...(this.#use.hasCounts ? amounts : []));
    const columns = this.#shownFields().map((field) => this.#column(field));
    this.#grid.show(rows, [...columns, { heading: "", cell: (row) => this.#remover(row) }]);
    undo.hidden = !touched;
  }

  /** @type {(field: Field) => Column<Row>} */
  #column(field) {
    const { heading, group, entry, path, placeholder = "" } = field;
    /** @param {Row} row */
    const key = ({ at }) => {
      const value = valueAt(this.#edits.game, path(at));
      return value === undefined || value instanceof Typo ? NaN : entry.key(value);
    };
    /** @param {Row} row */
    const cell = (row) => {
      const before = row.origin === null ? null : valueAt(this.#edits.original, path(row.origin));
      const rename = field === NAME_FIELD ? row : undefined;
      const label = fieldName(field, this.#name(row));
      const input = this.#input(label, entry, path(row.at), before, rename);
      return Object.assign(input, { placeholder });
    };
    return { heading, group, key, cell, className: field === NAME_FIELD ? "name" : "figure" };
  }

  /**
   * @param {string} label
   * @param {Entry} entry
   * @param {Path} path
   * @param {unknown} before The value before any edit.
   * @param {Row} [named] The target whose name this is.
   */
  #input(label, entry, path, before, named) {
    const input = Object.assign(make("input", ""), { ariaLabel: label, spellcheck: false });
    const update = () => {
      const value = valueAt(this.#edits.game, path);
      input.value =
        value instanceof Typo ? value.text : value === undefined ? "" : entry.show(value);
      input.ariaInvalid = `${value instanceof Typo}`;
      input.classList.toggle("changed", JSON.stringify(value) !== JSON.stringify(before));
      return value;
    };
    // Were the message to go on leaving the field, buttons would move from under a click.
    input.addEventListener("input", () => setNote(notice, ""));
    input.addEventListener("change", () => {
      const text = input.value.trim();
      this.#edit(() =>
        named ? this.#edits.rename(named, text) : this.#edits.set(path, entry, text),
      );
      const value = update();
      if (value instanceof Typo) setNote(notice, `${input.ariaLabel}: ${value.advice}.`);
      if (named) this.#relabel(input, named);
    });
    update();
    return input;
  }

  /**
   * The controls of a row are named after its target. Making them anew would drop the focus.
   * @type {(input: HTMLElement, row: Row) => void}
   */
  #relabel(input, row) {
    const name = this.#name(row);
    const labels = [...this.#shownFields().map((one) => fieldName(one, name)), `Remove ${name}`];
    const controls = input.closest("tr")?.querySelectorAll("input, button");
    controls?.forEach((control, at) => (control.ariaLabel = labels[at]));
  }

  /** @param {Row} row */
  #remover(row) {
    const button = make("button", "link danger remove", "×");
    button.ariaLabel = `Remove ${this.#name(row)}`;
    button.title = "Remove";
    button.addEventListener("click", () => {
      this.#edit(() => this.#edits.remove(row));
      this.#show();
      undo.focus({ preventScroll: true });
    });
    return button;
  }

  /** @param {() => unknown} change */
  #edit(change) {
    try {
      change();
    } catch (error) {
      return setNote(notice, sentence(error));
    }
    setNote(notice, "");
    undo.hidden = !this.#edits.touched;
    this.#use.onEdit(this.#edits);
  }

  #add() {
    const payoffs = this.#fields.filter(({ entry }) => entry === NUMBER || entry === INTERVAL);
    const at = this.#edits.rows.length;
    this.#edit(() => this.#edits.add(payoffs.map(({ path }) => path(at))));
    this.#show();
    const name = find("input", HTMLInputElement, this.#grid.reveal(this.#edits.rows[at])[0]);
    name.focus();
    name.select();
  }

  #undo() {
    this.#edit(() => (this.#edits = new Edits(this.#edits.original)));
    this.#show();
    solve.focus({ preventScroll: true });
  }

  /** Whether every cell holds a value. If not, it goes to the first that does not. */
  #isComplete() {
    const { game, rows } = this.#edits;
    const count = card.querySelector("#targets-counts [aria-invalid=true]");
    if (count instanceof HTMLElement) {
      setNote(notice, `${count.ariaLabel}: type a whole number.`);
      count.focus();
      return false;
    }
    for (const row of rows)
      for (const field of this.#fields) {
        const value = valueAt(game, field.path(row.at));
        if (!(value instanceof Typo)) continue;
        this.#point(row, field, `${value.advice}.`);
        return false;
      }
    return true;
  }

  /** @type {(row: Row, field: Field, message: string) => void} */
  #point(row, field, message) {
    attackers.selectedIndex = field.attacker ?? attackers.selectedIndex;
    this.#show();
    const cell = this.#grid.reveal(row)[this.#shownFields().indexOf(field)];
    const input = find("input", HTMLInputElement, cell);
    setNote(notice, `${input.ariaLabel}: ${message}`);
    notice.scrollIntoView({ block: "nearest" });
    input.ariaInvalid = "true";
    input.focus();
  }
}
