import { joinRange } from "./join-range.js";
import { parseSites } from "./parse-sites.js";

export const SITE_OPERATIONS = { parseSites, joinRange };
