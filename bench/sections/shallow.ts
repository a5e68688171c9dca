import { SHALLOW_WITH_P, SHALLOW_WITHOUT_P } from "../harness/jobs.js";
import { againstPeer, PEER_COLUMNS } from "../harness/lines.js";
import { timeOurs } from "../harness/ours.js";
import { PEERS } from "../harness/peers.js";
import { count, duration, type Line, type Section, size } from "../harness/report.js";
import { SHALLOW } from "../harness/workloads.js";

const HUGE_PAGES = { GLIBC_TUNABLES: "glibc.malloc.hugetlb=1" };
const htslib = { peer: PEERS.htslib };

const floor = (label: string, name: "copyInput" | "fillResults", rowBytes: number): Line => ({
  label,
  async cells() {
    const { seconds } = await timeOurs({ name, workload: SHALLOW });
    const bytes = rowBytes * SHALLOW.rows;
    return [size(bytes), duration(seconds), `${size(bytes / seconds)}/s`];
  },
});

export const shallow: Section = [
  {
    title: "Shallow tables",
    note: `${count(SHALLOW.rows)} simulated tables. We run \`fisherTest\` and \`fdr\` with adjusted values; the peers only test. \`tests.p\` is filled on first use. Huge pages are \`GLIBC_TUNABLES=${HUGE_PAGES.GLIBC_TUNABLES}\`, on both sides.`,
    columns: PEER_COLUMNS,
    lines: [
      againstPeer("`p` read", SHALLOW_WITH_P, htslib, 10),
      againstPeer("`p` not read", SHALLOW_WITHOUT_P, htslib),
      againstPeer("huge pages", { ...SHALLOW_WITH_P, env: HUGE_PAGES }, { ...htslib, env: HUGE_PAGES }, 10),
      againstPeer("`p` read", SHALLOW_WITH_P, { peer: PEERS.fisherTest, share: 2e-4 }),
      againstPeer("`p` read", SHALLOW_WITH_P, { peer: PEERS.scipy, share: 3e-5 }),
    ],
  },
  {
    title: "The floor",
    note: "What memory alone costs for the shallow tables.",
    columns: ["Case", "Size", "Time", "Bandwidth"],
    lines: [
      floor("copy the input to memory already in use", "copyInput", 16),
      floor("allocate and fill `p`, `adjusted` and `rejected`", "fillResults", 17),
    ],
  },
];
