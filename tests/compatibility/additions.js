// What a game may be that it could not be in an earlier release. A reply holds one of these only
// for a job that was submitted with it, so a client of that release never meets one in its own jobs.

/** For the name of each such schema, whether a member of a choice stands for it. */
const ADDITIONS = {
  Interval: (choice) => choice.$ref?.endsWith("/Interval"),
  BayesianGame: (choice) =>
    choice.$ref?.endsWith("/BayesianGame") || choice.properties?.type?.enum?.[0] === "bayesian",
  ResourceKind: (choice) => choice.items?.$ref?.endsWith("/ResourceKind"),
};

/** The spec without the choices that `release` did not have. */
export function withoutAdditions(spec, release) {
  const added = Object.entries(ADDITIONS).filter(([name]) => !release.components.schemas[name]);
  return JSON.parse(JSON.stringify(spec), (_, node) => {
    if (!Array.isArray(node?.oneOf)) return node;
    const { oneOf, ...rest } = node;
    const kept = oneOf.filter((choice) => !added.some(([, standsFor]) => standsFor(choice)));
    return kept.length === 1 ? { ...kept[0], ...rest } : { ...rest, oneOf: kept };
  });
}
