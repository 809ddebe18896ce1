// Rewrites a spec so that two ways to say the same thing compare as equal. oasdiff's own flattening
// stops at a list of types, and it reads `oneOf: [X, null]` as unlike `type: [X, null]`.

/** The spec with its schemas inlined, each `allOf` merged, and null as a member of `type`. */
export function flatten(spec) {
  const target = (reference) =>
    reference
      .split("/")
      .slice(1)
      .reduce((node, name) => node[name], spec);

  // `open` holds the references being inlined: one that leads back to itself stays a reference.
  function visit(node, open) {
    if (Array.isArray(node)) return node.map((item) => visit(item, open));
    if (node === null || typeof node !== "object") return node;
    const { $ref, ...rest } = node;
    if (open.includes($ref)) return node;
    const entries = Object.entries(rest).map(([name, value]) => [name, visit(value, open)]);
    const { allOf = [], ...own } = Object.fromEntries(entries);
    const referred = $ref ? [visit(target($ref), [...open, $ref])] : [];
    return nameChoices(foldNull([...referred, ...allOf, own].reduce(merge)));
  }
  return visit(spec, []);
}

function merge(first, second) {
  // Fields beside a choice of objects are fields of each.
  if (first.oneOf && second.properties) {
    return { ...first, oneOf: first.oneOf.map((choice) => merge(choice, second)) };
  }
  const both = { ...first, ...second };
  if (first.properties) both.properties = { ...first.properties, ...second.properties };
  if (Array.isArray(first.required)) {
    both.required = [...new Set([...first.required, ...(second.required ?? [])])];
  }
  return both;
}

function foldNull(schema) {
  const { oneOf, anyOf, ...rest } = schema;
  const choices = oneOf ?? anyOf ?? [];
  const others = choices.filter((choice) => choice.type !== "null");
  if (choices.length !== 2 || others.length !== 1 || !others[0].type) return schema;
  return { ...merge(others[0], rest), type: [others[0].type, "null"].flat() };
}

// oasdiff pairs the members of two choices by title. Without one, a member that has changed at all
// counts as removed and added.
function nameChoices(schema) {
  if (!Array.isArray(schema.oneOf)) return schema;
  const named = (choice) => {
    const tag = choice.properties?.type;
    const kind = tag?.enum?.[0] ?? tag?.pattern?.replace(/\W/g, "");
    return { ...choice, title: kind ?? `${choice.type}` };
  };
  return { ...schema, oneOf: schema.oneOf.flatMap((choice) => choice.oneOf ?? choice).map(named) };
}
