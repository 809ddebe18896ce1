// The games on offer in the form.

/** @typedef {{label: string, name: string, text: () => Promise<string>, resources?: number}} Example */

/** @type {(label: string, name: string) => Example} */
const served = (label, name) => ({
  label,
  name,
  text: async () => {
    const reply = await fetch(`page/examples/${name}`);
    if (!reply.ok) throw new Error(`the example ${name} cannot be loaded`);
    return reply.text();
  },
});

/**
 * Followers with the same payoffs have many equilibria, which makes the search long.
 * @param {number} actions
 */
function teamGame(actions) {
  let state = 1;
  const payoff = () => (state = (state * 48_271) % 2_147_483_647) % 1000;
  /** @type {<T>(entry: () => T) => T[]} */
  const list = (entry) => Array.from({ length: actions }, entry);
  const table = () => JSON.stringify(list(() => list(() => list(payoff))));
  const [shared, leader] = [table(), table()];
  const title = "Two followers who play as a team";
  return `{\n"title": "${title}",\n"payoffs": [\n${[shared, shared, leader].join(",\n")}\n]}\n`;
}

/** @type {Example[]} */
export const EXAMPLES = [
  served("Rangers and a boat, on a map", "reserve.json"),
  { ...served("Harbour patrols (CSV)", "targets.csv"), resources: 2 },
  { ...served("A thief whose gains are intervals (CSV)", "estimates.csv"), resources: 2 },
  served("Customs against three types (Bayesian)", "inspection.json"),
  served("Rangers against poachers", "wildlife.json"),
  served("A supremum that no strategy attains", "supremum.json"),
  served("Market entry (Gambit)", "market-entry.nfg"),
  {
    label: "A hard game: watch the bounds close",
    name: "team.json",
    text: async () => teamGame(24),
  },
];
