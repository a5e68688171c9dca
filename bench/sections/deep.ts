import { againstPeer, type JobOnData, PEER_COLUMNS } from "../harness/lines.js";
import { PEERS } from "../harness/peers.js";
import { count, type Section } from "../harness/report.js";
import { DEEP, FEW_DEEP } from "../harness/workloads.js";

const usual: JobOnData = { name: "fisher", workload: DEEP };
const discrete = (adjusted: boolean): JobOnData => ({
  name: "fisher",
  workload: FEW_DEEP,
  options: { method: "adbh-down", adjusted },
});
const htslib = { peer: PEERS.htslib, share: 0.1 };

export const deep: Section = [
  {
    title: "Deep tables",
    note: `${count(DEEP.rows)} simulated tables, with depths from 1,000 to 100,000. We run \`fisherTest\` and \`fdr\` with adjusted values; the peers only test.`,
    columns: PEER_COLUMNS,
    lines: [
      againstPeer("default, against the walk", usual, { peer: PEERS.walk }, 2.5),
      againstPeer("default", usual, { peer: PEERS.htslib, share: 0.005 }),
      againstPeer("default", usual, { peer: PEERS.fisherTest, share: 2e-4 }),
      againstPeer("default", usual, { peer: PEERS.scipy, share: 1e-4 }),
    ],
  },
  {
    title: "Deep tables with a discrete procedure",
    note: `${count(FEW_DEEP.rows)} such tables. The peer only tests.`,
    columns: PEER_COLUMNS,
    lines: [
      againstPeer("`adbh-down` with adjusted values", discrete(true), htslib, 10),
      againstPeer("`adbh-down`, `adjusted: false`", discrete(false), htslib, 10),
    ],
  },
];
