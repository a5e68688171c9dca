// Prints the simulated tables of docs/replicates.md. The peers need Rscript with DSS and edgeR.
// Usage: tsx scripts/replicates.ts [--seed 5001] [--peer-runs 3] [sites] [regions] [genes]
import { parseArgs } from "node:util";
import { geneTable } from "./replicates/genes.js";
import { regionTable } from "./replicates/regions.js";
import { siteTable } from "./replicates/sites.js";

const TABLES = { sites: siteTable, regions: regionTable, genes: geneTable };

const { values, positionals } = parseArgs({
  options: { seed: { type: "string", default: "5001" }, "peer-runs": { type: "string", default: "3" } },
  allowPositionals: true,
});
const plan = { seed: Number(values.seed), peerRuns: Number(values["peer-runs"]) };
for (const [name, table] of Object.entries(TABLES))
  if (positionals.length === 0 || positionals.includes(name)) console.log(`${await table(plan)}\n`);
