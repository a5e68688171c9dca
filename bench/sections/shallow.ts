import { SHALLOW_WITH_P, SHALLOW_WITHOUT_P } from "../harness/jobs.js";
import { againstPeer, PEER_COLUMNS } from "../harness/lines.js";
import { PEERS } from "../harness/peers.js";
import { count, type Section } from "../harness/report.js";
import { SHALLOW } from "../harness/workloads.js";

const walk = { peer: PEERS.walk };

export const shallow: Section = [
  {
    title: "Shallow tables",
    note: `${count(SHALLOW.rows)} simulated tables. We run \`fisherTest\` and \`fdr\` with adjusted values; the peers only test. \`tests.p\` is filled on first use. The ratio walk (\`bench/peers/walk.c\`, \`-O3 -march=native\`) steps outward from the observed table, as PLINK does.`,
    columns: PEER_COLUMNS,
    lines: [
      againstPeer("default, against the walk", SHALLOW_WITHOUT_P, walk, 4),
      againstPeer("`into`", { ...SHALLOW_WITHOUT_P, name: "fisherInto" }, walk, 4),
      againstPeer("`adbh-down`", { ...SHALLOW_WITHOUT_P, options: { method: "adbh-down" } }, walk, 2.5),
      againstPeer("`p` read too", SHALLOW_WITH_P, walk),
      againstPeer("default", SHALLOW_WITHOUT_P, { peer: PEERS.htslib, share: 0.1 }),
      againstPeer("default", SHALLOW_WITHOUT_P, { peer: PEERS.fisherTest, share: 2e-4 }),
      againstPeer("default", SHALLOW_WITHOUT_P, { peer: PEERS.scipy, share: 3e-5 }),
    ],
  },
];
