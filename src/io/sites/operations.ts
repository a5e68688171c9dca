import type { Worker } from "../../threads/worker.js";
import type { Store } from "../store.js";
import { joinRanges } from "./join-ranges.js";
import { parseSites } from "./parse-sites.js";

export const SITE_OPERATIONS = { parseSites, joinRanges };

/** Who parses and joins, and where the parsed sites wait in between. */
export interface SiteResources extends Store {
  workers: Worker<typeof SITE_OPERATIONS>[];
}
