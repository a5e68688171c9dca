import { STAGE_NAMES } from "../child/profile.js";
import { CONTINUOUS_DECISIONS, HEADLINES, SHALLOW_WITHOUT_P } from "../harness/jobs.js";
import { inChild, type Job } from "../harness/ours.js";
import { duration, type Section } from "../harness/report.js";
import { remember } from "../harness/session.js";

const JOBS: [string, Job][] = [
  ...HEADLINES,
  ["continuous, `adjusted: false`", CONTINUOUS_DECISIONS],
  ["shallow, `heyse`", { ...SHALLOW_WITHOUT_P, options: { method: "heyse" } }],
];

const profileOf = remember((job: Job) => inChild("profile", job));

async function stageCells(job: Job): Promise<string[]> {
  const { total, stages } = await profileOf(job);
  return [duration(total), ...STAGE_NAMES.map((name) => (name in stages ? duration(stages[name]) : ""))];
}

async function kernelCells(job: Job): Promise<string[]> {
  const { total, kernels } = await profileOf(job);
  const ranked = Object.entries(kernels).sort(([, x], [, y]) => y - x);
  const inside = ranked.reduce((sum, [, seconds]) => sum + seconds, 0);
  const largest = ranked.filter(([, seconds]) => seconds > total / 50);
  const listed = largest.map(([name, seconds]) => `\`${name}\` ${duration(seconds)}`).join(", ");
  return [duration(inside), duration(total - inside), listed];
}

export const stages: Section = [
  {
    title: "Stages",
    note: "From a CPU profile of warm calls. A stage includes its copying and its first touch of fresh memory. For continuous p-values the tally is a histogram, and the scan includes the sorting.",
    columns: ["Case", "Total", ...STAGE_NAMES],
    lines: JOBS.map(([label, job]) => ({ label, cells: () => stageCells(job) })),
  },
  {
    title: "Kernels",
    note: "The same calls. Outside the kernels are the copies across the boundary and the allocation of results.",
    columns: ["Case", "In kernels", "Outside", "Kernels above 2% of the call"],
    lines: JOBS.map(([label, job]) => ({ label, cells: () => kernelCells(job) })),
  },
];
