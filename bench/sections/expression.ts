import { againstPeer, PEER_COLUMNS } from "../harness/lines.js";
import { PEERS } from "../harness/peers.js";
import { count, type Section } from "../harness/report.js";
import { EXPRESSION } from "../harness/workloads.js";

export const expression: Section = [
  {
    title: "Expression",
    note: `${count(EXPRESSION.rows)} simulated genes, three samples against three. edgeR runs from TMM factors through common and tagwise dispersions to \`exactTest\`. It fits its own dispersions and approximates large counts, so the p-values are close, not equal.`,
    columns: PEER_COLUMNS,
    lines: [
      againstPeer("`countMatrixTest` and `fdr`", { name: "matrix", workload: EXPRESSION }, { peer: PEERS.edgeR }, 10),
    ],
  },
];
