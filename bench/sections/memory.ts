import { SHALLOW_WITH_P, SHALLOW_WITHOUT_P } from "../harness/jobs.js";
import type { JobOnData } from "../harness/lines.js";
import { timeOnce, timeOurs } from "../harness/ours.js";
import { atMost, count, duration, type Line, perRow, type Section, size, times } from "../harness/report.js";
import { simulated } from "../harness/workloads.js";

const SMALL: JobOnData = { name: "fisherWithP", workload: simulated("shallow", 6e6) };
const LARGE: JobOnData = { name: "fisherWithP", workload: simulated("shallow", 6e7) };

const bytesBeyondInput = (label: string, job: JobOnData): Line => ({
  label: `${count(job.workload.rows)} rows, ${label}`,
  async cells() {
    const { rows } = job.workload;
    const { peak, before } = await timeOnce(job);
    const beyond = peak - before;
    return [size(beyond), perRow(beyond, rows), atMost(beyond, 48 * rows, (bytes) => perRow(bytes, rows))];
  },
});

const secondsPerRow = async (job: JobOnData): Promise<number> => (await timeOurs(job)).seconds / job.workload.rows;

export const memory: Section = [
  {
    title: "Peak memory",
    note: "Shallow tables: how far resident memory rises in the first call of tests and `fdr`, beyond the loaded input. The results are included.",
    columns: ["Case", "Peak", "A row", "Target"],
    lines: [
      bytesBeyondInput("`p` read", SHALLOW_WITH_P),
      bytesBeyondInput("`p` not read", SHALLOW_WITHOUT_P),
      bytesBeyondInput("`p` read", LARGE),
    ],
  },
  {
    title: "Scaling",
    note: "Shallow tables: tests and `fdr` with `p` read.",
    columns: ["Case", "Time a row", `At ${count(SMALL.workload.rows)} rows`, "As long", "Target"],
    lines: [
      {
        label: `${count(LARGE.workload.rows)} rows`,
        async cells() {
          const [large, small] = [await secondsPerRow(LARGE), await secondsPerRow(SMALL)];
          return [duration(large), duration(small), times(large / small), atMost(large / small, 1.5, times)];
        },
      },
    ],
  },
];
