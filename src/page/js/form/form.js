// The form that submits a job.

/** @import { Job } from "../types.js" */

import { find, whileBusy } from "../common/dom.js";
import { newKey, submit, submitLabelled } from "../service/api.js";
import { blameDraft, closeDraft, openDraft, stopReading } from "./draft.js";
import { EXAMPLES } from "./examples.js";
import { clearError, showError } from "./refusal.js";
import { area, field, setSource, source, startSource } from "./source.js";

/** A sheet up to this size opens as a table by itself. */
const MAX_SHEET_BYTES = 8 << 20;
const SHEET = /\.(csv|tsv|xlsx|xlsm|ods)$/i;

const form = find("#submit", HTMLFormElement);
const examples = find("#example", HTMLSelectElement);

const tabulate = find("#tabulate", HTMLElement);

/** Kept until a job is accepted or the form changes, so a retry cannot make a second job. */
let idempotencyKey = "";

function changed() {
  idempotencyKey = newKey();
  clearError();
}

function clearOverrides() {
  for (const name of ["leader", "resources", "sheet", "columns"]) field(name).value = "";
}

/** Offers the game's players as leaders, and takes over a concept that the text asks for. */
function readHints() {
  /** @type {unknown[]} */
  let names;
  try {
    const body = JSON.parse(area.value);
    const concept = form.elements.namedItem("concept");
    if (concept instanceof RadioNodeList) concept.value = body.options?.concept ?? concept.value;
    names = (body.game ?? body).players.map((/** @type {{name?: string}} */ { name }) => name);
  } catch {
    const players = /^\s*NFG\s+1\s+\w\s*"[^"]*"\s*{([^}]*)}/.exec(area.value)?.[1] ?? "";
    names = [...players.matchAll(/"([^"]*)"/g)].map((match) => match[1]);
  }
  // The service reads digits as an index, so such names are offered by their index.
  const option = (/** @type {unknown} */ name, /** @type {number} */ index) =>
    new Option(`${name ?? index}`, typeof name === "string" && /\D/.test(name) ? name : `${index}`);
  find("#players", HTMLElement).replaceChildren(...names.map(option));
}

async function loadExample() {
  const chosen = examples.value;
  const example = EXAMPLES.find(({ name }) => name === chosen);
  const before = area.value;
  const text = (await example?.text()) ?? "";
  // Whatever the user has done in the meantime wins.
  if (examples.value !== chosen || area.value !== before) return;
  closeDraft();
  setSource(text, chosen);
  clearOverrides();
  field("resources").value = `${example?.resources ?? ""}`;
  readHints();
  changed();
}

async function send() {
  const { body, name } = source();
  const query = new URLSearchParams({ certificate: "false" });
  for (const [option, value] of new FormData(form)) {
    if (`${value}`.trim()) query.set(option, `${value}`.trim());
  }
  const labels = query.get("label")?.split(",") ?? [];
  query.delete("label");
  for (const label of labels) if (label.trim()) query.append("label", label.trim());
  return name
    ? submitLabelled(body, query, `file=${name}`, idempotencyKey)
    : submit(body, query, idempotencyKey);
}

/** Opens a sheet of targets as a table, and leaves any other file as it is. */
function openSheet() {
  const { body, name } = source();
  if (SHEET.test(name) && body.size <= MAX_SHEET_BYTES) openDraft(changed).catch(showError);
}

async function openTable() {
  clearError();
  if (!(await openDraft(changed)))
    throw new Error("Only a game with targets opens as a table. This one can be solved as it is.");
}

/** @param {(job: Job) => void} onSubmitted */
export function startForm(onSubmitted) {
  examples.append(...EXAMPLES.map(({ label, name }) => new Option(label, name)));
  examples.addEventListener("change", () => loadExample().catch(showError));
  form.addEventListener("input", changed);
  startSource((replaced) => {
    // What was filled in for the last game would override what this file says.
    if (replaced) clearOverrides();
    examples.value = "";
    closeDraft();
    readHints();
    changed();
    if (replaced) openSheet();
  });
  for (const name of ["sheet", "columns"]) field(name).addEventListener("input", closeDraft);
  tabulate.addEventListener("click", () => whileBusy(tabulate, openTable, showError));
  const method = find("#method", HTMLSelectElement);
  method.addEventListener("change", () => {
    const certify = field("certificate");
    // Only the default search keeps a proof.
    certify.disabled = !["", "bnb"].includes(method.value);
    certify.checked = !certify.disabled;
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    clearError();
    stopReading();
    const solve = async () => {
      const job = await send();
      changed();
      onSubmitted(job);
    };
    whileBusy(find("#solve", HTMLElement), solve, (error) => blameDraft(error) || showError(error));
  });
  changed();
  // After a reload the browser may have put back what was typed.
  if (area.value) return;
  examples.value = EXAMPLES[0].name;
  loadExample().catch(showError);
}
