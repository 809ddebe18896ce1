// One process runs all tests, so that they share a browser. Start it through scripts/check-page.

import "./input.js";
import "./jobs.js";
import "./utility.js";
import "./access.js";
import "./docs.js";
import "./screenshot.js";
