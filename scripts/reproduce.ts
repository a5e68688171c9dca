// Runs the simulation studies and rewrites the tables in the docs. Every run is seeded, so the pages change only
// when a result does.
import { readFileSync, writeFileSync } from "node:fs";
import { errorRateTables } from "./reproduce/error-rate-tables.js";
import { estimatorTable } from "./reproduce/estimator-study.js";
import { replaceSection } from "./reproduce/markdown.js";
import { powerTable } from "./reproduce/power-study.js";
import { reportTable } from "./reproduce/report-study.js";
import { storeyTables } from "./reproduce/storey-study.js";
import { weightedTable } from "./reproduce/weighted-study.js";

const PAGE = new URL("../docs/simulations.md", import.meta.url);

const STUDIES: Record<string, () => Record<string, string>> = {
  report: () => ({ report: reportTable() }),
  weighted: () => ({ weighted: weightedTable() }),
  power: () => ({ power: powerTable() }),
  storey: storeyTables,
  estimators: () => ({ estimators: estimatorTable() }),
  "error-rates": errorRateTables,
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(STUDIES);
const unknown = names.find((name) => !Object.hasOwn(STUDIES, name));
if (unknown !== undefined) {
  console.error(`Unknown study "${unknown}". Valid studies: ${Object.keys(STUDIES).join(", ")}.`);
  process.exit(2);
}

for (const name of names) {
  console.log(`Running the ${name} study…`);
  const sections = Object.entries(STUDIES[name]());
  const page = readFileSync(PAGE, "utf8");
  writeFileSync(
    PAGE,
    sections.reduce((text, [section, table]) => replaceSection(text, section, table), page),
  );
}
console.log("Wrote docs/simulations.md.");
