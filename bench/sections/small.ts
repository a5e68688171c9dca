import { median } from "../child/timing.js";
import { childScript, timeOurs } from "../harness/ours.js";
import { atMost, count, duration, type Section } from "../harness/report.js";
import { execute } from "../harness/session.js";
import { simulated, type Workload } from "../harness/workloads.js";

const PROCESSES = 9;
const LOOPS = [simulated("shallow", 10_000), simulated("shallow", 300_000)];

async function firstTest(): Promise<string[]> {
  const script = await childScript("first-test", false);
  const runs: Record<"importing" | "testing", number>[] = [];
  for (let run = 0; run < PROCESSES; run++) runs.push(JSON.parse(await execute([process.execPath, script])));
  const seconds = median(runs.map(({ importing, testing }) => importing + testing));
  const importing = median(runs.map((run) => run.importing));
  return [`${duration(seconds)} (import ${duration(importing)})`, atMost(seconds, 0.02, duration)];
}

async function oneRow(workload: Workload): Promise<string[]> {
  const seconds = (await timeOurs({ name: "rowByRow", workload })).seconds / workload.rows;
  return [duration(seconds), atMost(seconds, 10e-6, duration)];
}

export const small: Section = [
  {
    title: "Small calls",
    note: `The first is the median of ${PROCESSES} fresh processes. The others are means over simulated shallow tables, with \`p\` read. A full garbage collection precedes each loop and discards optimized code, so the short loop is mostly warm-up.`,
    columns: ["Case", "Time", "Target"],
    lines: [
      { label: "import and first test", cells: firstTest },
      ...LOOPS.map((loop) => ({
        label: `\`fisherTest\` on one row, ${count(loop.rows)} times`,
        cells: () => oneRow(loop),
      })),
    ],
  },
];
