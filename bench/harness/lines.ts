// The two usual kinds of line: a case against a peer, and a case against another of our own.
import { inChild, type Job, timeOurs } from "./ours.js";
import { type PeerJob, timePeer } from "./peers.js";
import { atLeast, atMost, count, duration, type Line, times, Unavailable } from "./report.js";
import { remember } from "./session.js";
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

const differenceOf = remember(async (job: Job, answerFile: string): Promise<string> => {
  const difference = await inChild("compare", job, { answerFile });
  if (!difference) return "";
  const { absolute, relative, unmatched } = difference;
  const remark = unmatched > 0 ? `, ${count(unmatched)} rows missing on one side` : "";
  return `${absolute.toExponential(0)} (${relative.toExponential(0)})${remark}`;
});

/** The peer's cells beside a time of ours. With `job`, the two answers are compared. */
export async function peerCells(
  seconds: number,
  peerJob: PeerJob,
  workload: Workload,
  target?: number,
  job?: Job,
): Promise<string[]> {
  try {
    const { seconds: theirs, rows, runs, answerFile } = await timePeer(peerJob, workload);
    const remark = `${rows < workload.rows ? `, scaled from ${count(rows)} rows` : ""}${runs === 1 ? ", one run" : ""}`;
    const ratio = theirs / seconds;
    return [
      peerJob.peer.label,
      duration(theirs) + remark,
      times(ratio),
      target ? atLeast(ratio, target, times) : "",
      job ? await differenceOf({ ...job, rows }, answerFile) : "",
    ];
  } catch (error) {
    if (error instanceof Unavailable) return [peerJob.peer.label, error.message];
    throw error;
  }
}

export const againstPeer = (label: string, job: JobOnData, peerJob: PeerJob, target?: number): Line => ({
  label,
  async cells() {
    const { seconds, first } = await timeOurs(job);
    return [duration(seconds), duration(first), ...(await peerCells(seconds, peerJob, job.workload, target, job))];
  },
});

export const OWN_COLUMNS = ["Case", "Time", "First call", "Baseline", "As long", "Target"];

export const againstOurs = (label: string, job: Job, baseline: Job, most?: number): Line => ({
  label,
  async cells() {
    const { seconds: base } = await timeOurs(baseline);
    const { seconds, first } = await timeOurs(job);
    const ratio = seconds / base;
    return [duration(seconds), duration(first), duration(base), times(ratio), most ? atMost(ratio, most, times) : ""];
  },
});
