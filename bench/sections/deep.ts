import { DEEP_WITH_P } from "../harness/jobs.js";
import { againstPeer, PEER_COLUMNS } from "../harness/lines.js";
import { PEERS } from "../harness/peers.js";
import { count, type Section } from "../harness/report.js";
import { DEEP } from "../harness/workloads.js";

const htslib = { peer: PEERS.htslib, share: 0.1 };

export const deep: Section = [
  {
    title: "Deep tables",
    note: `${count(DEEP.rows)} simulated tables, with depths from 1,000 to 100,000. We run \`fisherTest\` and \`fdr\` with adjusted values; the peers only test. The ratio walk (\`bench/peers/walk.c\`, \`-O3 -march=native\`) steps outward from the observed table, as PLINK does.`,
    columns: PEER_COLUMNS,
    lines: [
      againstPeer("`p` read", DEEP_WITH_P, htslib, 50),
      againstPeer("`p` read", DEEP_WITH_P, { peer: PEERS.walk, runs: 5 }),
      againstPeer("`p` read", DEEP_WITH_P, { peer: PEERS.fisherTest, share: 0.002 }),
      againstPeer("`p` read", DEEP_WITH_P, { peer: PEERS.scipy, share: 0.001 }),
    ],
  },
];
