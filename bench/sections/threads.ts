import { DEEP_WITH_P, SHALLOW_WITH_P } from "../harness/jobs.js";
import { type Job, timeOurs } from "../harness/ours.js";
import { atLeast, atMost, duration, type Line, type Section, times } from "../harness/report.js";

const onTwoThreads = (label: string, job: Job): Line => ({
  label,
  async cells() {
    const { seconds: single } = await timeOurs(job);
    const { seconds, first, figures } = await timeOurs({ ...job, name: "twoThreads" });
    const ratio = single / seconds;
    const stall = [duration(figures.stall), atMost(figures.stall, 0.05, duration)];
    return [duration(seconds), duration(first), duration(single), times(ratio), atLeast(ratio, 1.5, times), ...stall];
  },
});

export const threads: Section = [
  {
    title: "Two threads",
    note: "`pool.analyze` against the synchronous call with `p` read. The first call starts the workers. The stall is the event loop's longest in any call.",
    columns: ["Case", "Time", "First call", "One thread", "As fast", "Target", "Longest stall", "Target"],
    lines: [onTwoThreads("shallow", SHALLOW_WITH_P), onTwoThreads("deep", DEEP_WITH_P)],
  },
];
