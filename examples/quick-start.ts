import { fdr, fisherTest } from "discrete-fdr";
import { score, simulate } from "discrete-fdr/simulate";

// Methylated and unmethylated reads at each site: a and b in one sample, c and d in the other.
const { columns, isNull, rows } = simulate("methylation", { rows: 20_000, pi0: 0.8, seed: 1 });
const tests = fisherTest(columns);

console.log(`Simulated methylation at ${rows} sites, a fifth of which truly differ.`);
console.log("Fisher's exact test, at a false discovery rate of 5%:\n");

const results: Record<string, object> = {};
for (const method of ["bh", "chen-doerge", "adbh-down"] as const) {
  const { discoveries, rejected } = fdr(tests, { method, alpha: 0.05 });
  const { trueDiscoveries, falseDiscoveries } = score(rejected, isNull);
  results[method] = { discoveries, true: trueDiscoveries, false: falseDiscoveries };
}
console.table(results);

console.log("\nbh is Benjamini-Hochberg. The others allow for the discreteness of counts: see docs/which-method.md.");
