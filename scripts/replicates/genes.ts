import { countMatrixTest, fdr, relabelCounts } from "../../src/index.js";
import { score, simulate } from "../../src/simulate/index.js";
import { table } from "../reproduce/markdown.js";
import { askPeer, cells, type Outcome, type Plan } from "./runs.js";

const RUNS = 20;

function outcomes(changed: number, seed: number, withPeer: boolean): (Outcome | undefined)[] {
  const { columns, isNull } = simulate("expression", { pi0: 1 - changed / 100, seed });
  const [[A1, A2, A3], [B1, B2, B3]] = [columns.first, columns.second];
  const peer = withPeer ? askPeer("genes", { A1, A2, A3, B1, B2, B3 }).rows.map(Number) : undefined;
  const found = [
    fdr(countMatrixTest(columns), { method: "adbh-down" }).rejected,
    peer,
    fdr(relabelCounts(columns)).rejected,
  ];
  return found.map((rejected) => rejected && score(rejected, isNull));
}

export const geneTable = ({ seed, peerRuns }: Plan): string =>
  table(
    ["Changed", "Exact test", "edgeR", "Relabelling"],
    [10, 1, 0].map((changed) => [
      changed > 0 ? `${changed}%` : "none",
      ...cells(Array.from({ length: RUNS }, (_, run) => outcomes(changed, seed + run, run < peerRuns))),
    ]),
  );
