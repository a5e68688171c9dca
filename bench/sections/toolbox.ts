import { FDX_METHODS, FWER_METHODS } from "discrete-fdr";
import { againstOurs, againstPeer, type JobOnData, OWN_COLUMNS, PEER_COLUMNS } from "../harness/lines.js";
import type { PeerJob } from "../harness/peers.js";
import { count, type Section } from "../harness/report.js";
import { scaled } from "../harness/settings.js";
import { simulated, type Workload } from "../harness/workloads.js";

const TABLES = simulated("shallow", 3e5);
const ROWS = 1e5;

const on = (name: JobOnData["name"], workload: Workload["name"], rows: number): JobOnData => ({
  name,
  workload: { name: workload, rows: scaled(rows) },
});

const WALK: PeerJob = { peer: { label: "C ratio walk", program: "hardy-weinberg", name: "hardy-weinberg" } };
const inR = (name: string, share: number): PeerJob => ({ peer: { label: `R \`${name}\``, program: "r", name }, share });

export const toolbox: Section = [
  {
    title: "Family-wise error and exceedance",
    note: `${count(TABLES.rows)} simulated shallow tables: tests and the method, against tests and \`adbh-down\`.`,
    columns: OWN_COLUMNS,
    lines: [...FWER_METHODS, ...FDX_METHODS].map((method) =>
      againstOurs(
        `\`${method}\``,
        { name: "errorRate", workload: TABLES, options: { method } },
        { name: "fisher", workload: TABLES, options: { method: "adbh-down" } },
        1.5,
      ),
    ),
  },
  {
    title: "Hardy-Weinberg",
    note: `${count(scaled(1e6))} simulated variants of 5,000 people. We run \`hardyWeinbergTest\` and \`fdr\`; the peer (\`bench/peers/hardy-weinberg.c\`, \`-O3 -march=native\`) only tests. With missing calls, most variants have a law of their own.`,
    columns: PEER_COLUMNS,
    lines: [
      againstPeer("No missing calls", on("hardyWeinberg", "genotypes", 1e6), WALK, 1),
      againstPeer("Up to 2% missing", on("hardyWeinberg", "missing-genotypes", 1e6), WALK, 1.5),
    ],
  },
  {
    title: "Strata, ranks and intervals",
    note: `${count(scaled(ROWS))} simulated rows. Our tests include \`fdr\`. With ties, R 4.2's \`wilcox.test\` gives a normal approximation and we the exact value. \`fisher.test\` finds its limits only roughly.`,
    columns: PEER_COLUMNS,
    lines: [
      againstPeer(
        "Mantel-Haenszel, three shallow strata",
        on("mantelHaenszel", "strata", ROWS),
        inR("mantelhaen.test", 0.003),
        200,
      ),
      againstPeer("Rank sum, 10 against 10", on("rankSum", "untied-samples", ROWS), inR("wilcox.test", 0.02), 200),
      againstPeer(
        "Rank sum, 10 against 10 with ties",
        on("rankSum", "tied-samples", ROWS),
        inR("wilcox.test", 0.02),
        200,
      ),
      againstPeer(
        "Odds ratios with limits, shallow tables",
        on("intervals", "shallow", ROWS),
        inR("fisher.test(conf.int)", 0.004),
        200,
      ),
    ],
  },
];
