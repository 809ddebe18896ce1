// One process runs all tests, so that they share a browser. Start it through scripts/check-page.

import "./input.js";
import "./sheets.js";
import "./jobs.js";
import "./types.js";
import "./patrols.js";
import "./targets.js";
import "./revisions.js";
import "./adjust.js";
import "./curve.js";
import "./map.js";
import "./list.js";
import "./messages.js";
import "./utility.js";
import "./access.js";
import "./docs.js";
import "./screenshot.js";
