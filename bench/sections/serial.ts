import { existsSync, readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { THREAD_TIMES } from "../child/cpu.js";
import { median } from "../child/timing.js";
import { childScript, inChild, type Job } from "../harness/ours.js";
import { duration, type Line, type Section, times, Unavailable } from "../harness/report.js";
import { execute, temporary } from "../harness/session.js";
import { settings } from "../harness/settings.js";
import { DEEP, FEW_DEEP, SHALLOW, textFileOf } from "../harness/workloads.js";
import { CHROMOSOMES, genomeFiles, replicateFiles, SITES } from "./genome.js";

const CORES = [2, 8, 32];

/** `measure` gives the seconds of all threads, and the serial ones among them. */
const shareOf = (label: string, measure: () => Promise<Record<string, number>>): Line => ({
  label,
  async cells() {
    if (!existsSync(THREAD_TIMES)) throw new Unavailable("skipped: this system does not time single threads");
    const runs: Record<string, number>[] = [];
    while (runs.length < settings.rounds) runs.push(await measure());
    const share = Math.min(1, median(runs.map(({ all, serial }) => serial / all)));
    const gains = CORES.map((cores) => times(1 / (share + (1 - share) / cores)));
    return [duration(median(runs.map(({ all }) => all))), `${Math.round(100 * share)}%`, ...gains];
  },
});

const inPool = (label: string, job: Omit<Job, "name">): Line =>
  shareOf(
    `Pool: ${label}`,
    async () => (await inChild("time", { ...job, name: "serialShare" }, { samples: 0 })).figures,
  );

const inCommand = (label: string, words: () => Promise<string[]>): Line =>
  shareOf(`Command: ${label}`, async () => {
    const preload = pathToFileURL(await childScript("report-cpu", false)).href;
    const CPU_FILE = temporary("cpu");
    const command = ["dist/cli.js", ...(await words()), "--threads", "2", "-o", "/dev/null"];
    await execute([process.execPath, "--import", preload, ...command], { CPU_FILE });
    const { all, own } = JSON.parse(readFileSync(CPU_FILE, "utf8"));
    return { all, serial: own };
  });

export const serial: Section = [
  {
    title: "What more cores could give",
    note: "On two workers. Serial work is that of the caller's thread and, in the pool, deciding. The gains follow from Amdahl's law, against the same work on one core. They are not measured, and leave out memory bandwidth and that each gzip file is inflated in order.",
    columns: ["Case", "Time on all cores", "Serial", ...CORES.map((cores) => `${cores} cores`)],
    lines: [
      inPool("shallow", { workload: SHALLOW }),
      inPool("deep", { workload: DEEP }),
      inPool("deep, `adbh-down`", { workload: FEW_DEEP, options: { method: "adbh-down" } }),
      inCommand("shallow", async () => ["fisher", await textFileOf(SHALLOW), "--columns", "a,b,c,d"]),
      inCommand("genome", async () => ["methylation", ...(await genomeFiles(CHROMOSOMES))]),
      inCommand("study", async () => [
        "methylation",
        ...(await replicateFiles(3, SITES)),
        ...["--design", "A,A,A,B,B,B", "--method", "adbh-down", "--only-discoveries"],
      ]),
    ],
  },
];
