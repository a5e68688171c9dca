// The two usual kinds of line: a case against a peer, and a case against another of our own.
import type { Timing } from "../child/timing.js";
import { inChild, type Job, timeOurs } from "./ours.js";
import { absenceOf, type PeerJob, type PeerTiming, timePeer } from "./peers.js";
import { atLeast, atMost, count, duration, type Line, times } from "./report.js";
import { inTurns, medianOf } from "./turns.js";
import type { Workload } from "./workloads.js";

export type JobOnData = Job & { workload: Workload };

export const PEER_COLUMNS = [
  "Case",
  "Time",
  "First call",
  "Peer",
  "Peer's time",
  "As fast",
  "Target",
  "Largest difference (relative)",
];

async function differenceOf(job: Job, { rows, answerFile }: PeerTiming): Promise<string> {
  const difference = await inChild("compare", { ...job, rows }, { answerFile });
  if (!difference) return "";
  const { absolute, relative, unmatched } = difference;
  const remark = unmatched > 0 ? `, ${count(unmatched)} rows missing on one side` : "";
  return `${absolute.toExponential(0)} (${relative.toExponential(0)})${remark}`;
}

/** Our runs, the cells from "Peer" to "Target", and the peer's last run if it had any. */
export async function besidePeer<Run extends { seconds: number }>(
  ours: () => Promise<Run>,
  peerJob: PeerJob,
  workload: Workload,
  target?: number,
  repeats = !!target,
): Promise<{ runs: Run[]; cells: string[]; last?: PeerTiming }> {
  const { label } = peerJob.peer;
  const absence = await absenceOf(peerJob.peer);
  if (absence) return { runs: [await ours()], cells: [label, absence] };
  const { tops, bottoms, ratio, ratioText } = await inTurns(() => timePeer(peerJob, workload), ours, repeats);
  const last = tops[tops.length - 1];
  const remark = last.rows < workload.rows ? `, scaled from ${count(last.rows)} rows` : "";
  const cells = [
    label,
    duration(medianOf(tops, "seconds")) + remark,
    ratioText,
    target ? atLeast(ratio, target, times) : "",
  ];
  return { runs: bottoms, cells, last };
}

export const timeCells = (runs: Timing[]): string[] => [
  duration(medianOf(runs, "seconds")),
  duration(medianOf(runs, "first")),
];

export const againstPeer = (label: string, job: JobOnData, peerJob: PeerJob, target?: number): Line => ({
  label,
  async cells() {
    const { runs, cells, last } = await besidePeer(() => timeOurs(job), peerJob, job.workload, target);
    return [...timeCells(runs), ...cells, last ? await differenceOf(job, last) : ""];
  },
});

export const OWN_COLUMNS = ["Case", "Time", "First call", "Baseline", "As long", "Target"];

export const againstOurs = (label: string, job: Job, baseline: Job, most?: number): Line => ({
  label,
  async cells() {
    const { tops, bottoms, ratio, ratioText } = await inTurns(
      () => timeOurs(job),
      () => timeOurs(baseline),
      !!most,
    );
    return [
      ...timeCells(tops),
      duration(medianOf(bottoms, "seconds")),
      ratioText,
      most ? atMost(ratio, most, times) : "",
    ];
  },
});
