import { fdr, fisherTest, proportionTest, relabelProportions, type Tests } from "../../src/index.js";
import { type SimulateOptions, type Simulation, score, simulate } from "../../src/simulate/index.js";
import { fileColumns } from "../../src/simulate/text.js";
import { table } from "../reproduce/markdown.js";
import { askPeer, cells, type Outcome, type Plan } from "./runs.js";

type Groups = Simulation<"replicates">["columns"];

interface Scenario extends SimulateOptions {
  label: string;
  changed: number;
  /** Changes the samples in place. */
  degrade?(groups: Groups, random: () => number): void;
}

const RUNS = 40;

function dropFifth({ first, second }: Groups, random: () => number): void {
  for (const { x, n } of [...first, ...second]) for (const site of x.keys()) if (random() < 0.2) x[site] = n[site] = 0;
}

function thinFirstGroup({ first }: Groups, random: () => number): void {
  const kept = (reads: number): number => Array.from({ length: reads }, random).filter((draw) => draw < 0.2).length;
  for (const { x, n } of first) {
    for (const site of x.keys()) {
      const others = kept(n[site] - x[site]);
      x[site] = kept(x[site]);
      n[site] = x[site] + others;
    }
  }
}

const SCENARIOS: Scenario[] = [
  ...[10, 1, 0].map((changed) => ({ label: "3 v 3", changed })),
  { label: "3 v 3, a fifth missing", changed: 5, degrade: dropFifth },
  { label: "3 v 3, depths 12 and 60", changed: 5, depth: 60, degrade: thinFirstGroup },
  ...[10, 1].map((changed) => ({ label: "2 v 2", changed, replicates: 2 })),
  { label: "Four pairs", changed: 10, replicates: 4, strata: 4 },
  { label: "4 v 4 in two batches", changed: 10, replicates: 4, strata: 2 },
  ...[10, 1].map((changed) => ({ label: "6 v 6", changed, replicates: 6 })),
];

function pooledTest({ first, second }: Groups): Tests {
  const [[a, b], [c, d]] = [first, second].map((samples) => [
    samples[0].x.map((_, site) => samples.reduce((sum, { x }) => sum + x[site], 0)),
    samples[0].x.map((_, site) => samples.reduce((sum, { x, n }) => sum + n[site] - x[site], 0)),
  ]);
  return fisherTest({ a, b, c, d });
}

function outcomes(
  { label: _, changed, degrade, ...options }: Scenario,
  seed: number,
  withPeer: boolean,
): (Outcome | undefined)[] {
  const simulation = simulate("replicates", { ...options, pi0: 1 - changed / 100, seed });
  const { columns, isNull } = simulation;
  const draws = simulate("continuous", { rows: degrade ? 2e6 : 0, pi0: 1, seed }).columns.p.values();
  degrade?.(columns, () => draws.next().value as number);
  const size = columns.first.length;
  const strata = options.strata
    ? Array.from({ length: 2 * size }, (_, i) => String(Math.floor(((i % size) * (options.strata ?? 1)) / size)))
    : undefined;
  const released = [pooledTest(columns), proportionTest(columns)].map(
    (tests) => fdr(tests, { method: "adbh-down", adjusted: false }).rejected,
  );
  const peer = withPeer
    ? askPeer("sites", fileColumns(simulation), ...(strata ? [strata.join()] : [])).rows.map(Number)
    : undefined;
  const relabelled = fdr(relabelProportions(columns, { strata })).rejected;
  return [...released, peer, relabelled].map((rejected) => rejected && score(rejected, isNull));
}

export const siteTable = ({ seed, peerRuns }: Plan): string =>
  table(
    ["Design", "Changed", "Pooled", "Shrunken tables", "DSS", "Relabelling"],
    SCENARIOS.map((scenario) => [
      scenario.label,
      scenario.changed > 0 ? `${scenario.changed}%` : "none",
      ...cells(Array.from({ length: RUNS }, (_, run) => outcomes(scenario, seed + run, run < peerRuns))),
    ]),
  );
