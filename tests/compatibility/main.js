// Holds openapi.yaml to the spec of each release, by oasdiff's rules.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { parse } from "yaml";
import { withoutAdditions } from "./additions.js";
import { flatten } from "./flatten.js";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const read = (path) => parse(readFileSync(here(path), "utf8"));

/** A line for each change that could break a client of `before`. */
function breakingChanges(before, after) {
  const folder = mkdtempSync(join(tmpdir(), "spec-"));
  try {
    const files = [before, withoutAdditions(after, before)].map((spec, index) => {
      const file = join(folder, `${index}.json`);
      writeFileSync(file, JSON.stringify(flatten(spec)));
      return file;
    });
    const flags = ["--format", "json", "--severity-levels", here("severities.txt")];
    const run = spawnSync(here("node_modules/.bin/oasdiff"), ["breaking", ...files, ...flags], {
      encoding: "utf8",
      maxBuffer: Infinity,
    });
    assert.equal(run.status, 0, run.stderr);
    return JSON.parse(run.stdout).map((c) => `${c.id}: ${c.operation} ${c.path}: ${c.text}`);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const releases = readdirSync(here("../released"))
  .map((name) => `../released/${name}/openapi.yaml`)
  .filter((path) => existsSync(here(path)));

// openapi-python-client warns of a text body. The service takes one as before, whatever its type,
// which tests/service/uploads.rs holds it to.
const HARMLESS =
  "request-body-media-type-removed: POST /v1/jobs: removed the media type `text/plain` from the request body";

for (const release of releases) {
  test(`openapi.yaml breaks no client of ${release}`, () => {
    const changes = breakingChanges(read(release), read("../../openapi.yaml"));
    assert.deepEqual(
      changes.filter((change) => change !== HARMLESS),
      [],
    );
  });
}

const BREAKS = {
  "a route that is gone": (spec) => delete spec.paths["/v1/jobs/{id}/samples"],
  "a parameter that is gone": (spec) => spec.paths["/v1/jobs"].get.parameters.pop(),
  "a field gone from under an allOf": (_, schemas) => delete schemas.JobHead.properties.attempts,
  "a field gone from a nullable object": (_, schemas) => delete schemas.Solution.properties.gap,
  "a field gone from beside a choice": (_, schemas) =>
    delete schemas.GameSummary.allOf[1].properties.players,
  "a kind of game that is gone": (_, schemas) => schemas.Game.oneOf.pop(),
  "a field of a game made required": (_, schemas) => schemas.Attacker.required.push("weight"),
  "a field of another type": (_, schemas) => (schemas.Point.properties.nodes.type = "string"),
  "a request field made required": (_, schemas) => (schemas.SamplesRequest.required = ["seed"]),
};

for (const [name, change] of Object.entries(BREAKS)) {
  test(`the comparison notices ${name}`, () => {
    const [before, after] = [read(releases[0]), read(releases[0])];
    change(after, after.components.schemas);
    assert.notDeepEqual(breakingChanges(before, after), []);
  });
}
