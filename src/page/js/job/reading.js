// What the service took a job's file to say, and what in it may be a mistake.

/** @import { GameSummary } from "../types.js" */

import { find, make } from "../common/dom.js";
import { sentence } from "../common/messages.js";

const card = find("#reading", HTMLElement);

/** @type {(game: GameSummary, isFromFile: boolean) => void} */
export function showReading({ reading }, isFromFile) {
  card.hidden = !reading || !(isFromFile || reading.warnings.length);
  if (!reading) return;
  card.replaceChildren(
    ...(isFromFile ? [make("p", "", reading.description.join(" "))] : []),
    ...reading.warnings.map(({ message }) => make("p", "notice", sentence(message))),
  );
}

/** @type {(game: GameSummary, message: string) => boolean} */
export const isAboutFile = ({ reading }, message) =>
  !!reading?.warnings.some((warning) => warning.message === message);
