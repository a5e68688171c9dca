// Runs the simulation studies and rewrites the tables in the docs. Every run is seeded, so the pages change only
// when a result does.
import { readFileSync, writeFileSync } from "node:fs";
import { FDX_METHODS, FWER_METHODS, METHODS } from "../src/index.js";
import { errorRateTable, scenarioTables } from "./reproduce/error-rate-tables.js";
import { estimatorTable } from "./reproduce/estimator-study.js";
import { replaceSection } from "./reproduce/markdown.js";
import { powerTable } from "./reproduce/power-study.js";
import { reportTable } from "./reproduce/report-study.js";
import { dependentTable, independentTable } from "./reproduce/storey-study.js";
import { weightedTable } from "./reproduce/weighted-study.js";

const PAGE = new URL("../docs/simulations.md", import.meta.url);

/** Each has a section of its name on the page. */
const ON_THE_PAGE: Record<string, () => string> = {
  fdr: () => errorRateTable(METHODS, "FDR"),
  fwer: () => errorRateTable(FWER_METHODS, "FWER"),
  fdx: () => errorRateTable(FDX_METHODS, "FDX"),
  estimators: estimatorTable,
};

/** These run only when named, and are printed. */
const FURTHER: Record<string, () => string> = {
  report: reportTable,
  weighted: weightedTable,
  storey: dependentTable,
  scenarios: scenarioTables,
  power: powerTable,
  "storey-independent": independentTable,
};

const valid = Object.keys({ ...ON_THE_PAGE, ...FURTHER });
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(ON_THE_PAGE);
const unknown = names.find((name) => !valid.includes(name));
if (unknown !== undefined) {
  console.error(`Unknown study "${unknown}". Valid studies: ${valid.join(", ")}.`);
  process.exit(2);
}

for (const name of names) {
  console.error(`Running the ${name} study…`);
  if (name in FURTHER) {
    console.log(FURTHER[name]());
  } else {
    const table = ON_THE_PAGE[name]();
    writeFileSync(PAGE, replaceSection(readFileSync(PAGE, "utf8"), name, table));
  }
}
