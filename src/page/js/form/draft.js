// The form's game as a table, before it is solved. Each edit is written back into the form.

/** @import { Job, Security } from "../types.js" */

import { find } from "../common/dom.js";
import { clearView, showHeading } from "../job/header.js";
import * as api from "../service/api.js";
import { Edits } from "../targets/edits.js";
import { counts } from "../targets/fields.js";
import { TargetTable } from "../targets/table.js";
import { area, field, keepSource, setSource, source } from "./source.js";

/** The address of the table. */
export const DRAFT = "#table";

/** Stands in for resources that are not known yet. No floors that a kind can meet need more. */
const PLENTY = "10000";

/** @type {{job: Job, note: string, edits: Edits, onEdit: (edits: Edits) => void} | null} */
let draft = null;
let table = /** @type {TargetTable | null} */ (null);
let latestRequest = 0;

/** Asks the service what the form's file says. */
async function read() {
  const { body, name } = source();
  const query = new URLSearchParams();
  for (const option of ["sheet", "columns", "resources"])
    if (field(option).value.trim()) query.set(option, field(option).value.trim());
  try {
    return { ...(await api.read(body, query)), name, lacksResources: false };
  } catch (error) {
    const isRefusal = error instanceof api.Problem && [400, 422].includes(error.status);
    if (!isRefusal || query.has("resources")) throw error;
    query.set("resources", PLENTY);
    // Resources tell the reader to expect targets, so it can then say which headings are unclear.
    const isAboutResources = /resources/.test(error.message);
    const found = await api.read(body, query).catch((second) => {
      throw isAboutResources || second.message.includes("?columns=") ? second : error;
    });
    return { ...found, name, lacksResources: true };
  }
}

/** What the form's text has around its game, such as options. */
function envelope() {
  try {
    const body = JSON.parse(area.value);
    return body.game ? body : null;
  } catch {
    return null;
  }
}

/**
 * @param {boolean} lacksResources
 * @param {() => void} onChange
 */
function writer(lacksResources, onChange) {
  const [{ name }, restore, around] = [source(), keepSource(), envelope()];
  /** @param {Edits} edits */
  return (edits) => {
    /** @type {Partial<Security>} */
    const game = { ...edits.game };
    if (lacksResources && Array.isArray(game.resources)) {
      game.resources = game.resources.map((kind) => ({ ...kind, count: 1 }));
      field("resources").value ||= "1";
    } else if (lacksResources) delete game.resources;
    if (edits.touched) {
      setSource(JSON.stringify(around ? { ...around, game } : game, null, 1), name);
      field("sheet").value = field("columns").value = "";
    } else restore();
    if (draft) draft.edits = edits;
    onChange();
  };
}

/**
 * Reads the form's game, and opens its table if it has targets.
 * @param {() => void} onChange Told when the table has changed the form.
 * @returns {Promise<boolean>} False if the game has no targets.
 */
export async function openDraft(onChange) {
  const request = ++latestRequest;
  const found = await read().catch((error) => {
    if (request === latestRequest) throw error;
  });
  if (!found || request !== latestRequest) return true;
  const { job, game, name, lacksResources } = found;
  if (game?.type !== "security") return false;
  const shown = { ...job, labels: { file: name || "Your targets" } };
  const note = `Not solved yet.${lacksResources ? " The file does not say how many resources you have: give that under “Resources”." : ""}`;
  draft = { job: shown, note, edits: new Edits(game), onEdit: writer(lacksResources, onChange) };
  if (location.hash === DRAFT) showDraft();
  else location.hash = DRAFT;
  return true;
}

/** Gives up any reading that is under way. */
export const stopReading = () => void latestRequest++;

/** For when the form no longer holds the table's game. */
export function closeDraft() {
  stopReading();
  draft = table = null;
  if (location.hash === DRAFT) location.replace("#");
}

/** Whether there was a table to show. */
export function showDraft() {
  if (!draft) return false;
  const { job, note, edits, onEdit } = draft;
  const signal = clearView();
  showHeading(job, note);
  const onSolve = async () => find("#submit", HTMLFormElement).requestSubmit();
  // One number of resources is the form's to give.
  const hasCounts = counts(edits.game).length > 1;
  const use = { action: "Solve these targets", hasCounts, onEdit, onSolve };
  table = new TargetTable(edits, use, signal);
  return true;
}

/**
 * Shows a refusal in the table, if it is about a value that was typed there.
 * @param {unknown} error
 */
export function blameDraft(error) {
  const place = (error instanceof api.Problem && error.place) || "";
  if (location.hash !== DRAFT || !/^(\/game)?\/(targets|attackers)\//.test(place)) return false;
  table?.blame(error);
  return !!table;
}
