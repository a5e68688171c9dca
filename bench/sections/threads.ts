import { DEEP_WITH_P, SHALLOW_WITH_P } from "../harness/jobs.js";
import { timeCells } from "../harness/lines.js";
import { type Job, timeOurs } from "../harness/ours.js";
import { atLeast, atMost, duration, type Line, type Section, times } from "../harness/report.js";
import { inTurns, medianOf } from "../harness/turns.js";

const onTwoThreads = (label: string, job: Job, target: number): Line => ({
  label,
  async cells() {
    const pooled: Job = { ...job, name: "twoThreads" };
    const { tops, bottoms, ratio, ratioText } = await inTurns(
      () => timeOurs(job),
      () => timeOurs(pooled),
      true,
    );
    const stall = Math.max(...bottoms.map(({ figures }) => figures.stall));
    const speed = [
      ...timeCells(bottoms),
      duration(medianOf(tops, "seconds")),
      ratioText,
      atLeast(ratio, target, times),
    ];
    return [...speed, duration(stall), atMost(stall, 0.05, duration)];
  },
});

export const threads: Section = [
  {
    title: "Two threads",
    note: "`pool.analyze` against the synchronous call with `p` read. The first call starts the workers. The stall is the event loop's longest in any call.",
    columns: ["Case", "Time", "First call", "One thread", "As fast", "Target", "Longest stall", "Target"],
    lines: [onTwoThreads("shallow", SHALLOW_WITH_P, 1.3), onTwoThreads("deep", DEEP_WITH_P, 1.5)],
  },
];
