import { rmSync } from "node:fs";
import { median } from "../child/timing.js";
import { PEER_COLUMNS, peerCells } from "../harness/lines.js";
import { timeCommand } from "../harness/ours.js";
import { PEERS } from "../harness/peers.js";
import { count, duration, type Section, size } from "../harness/report.js";
import { temporary } from "../harness/session.js";
import { settings } from "../harness/settings.js";
import { SHALLOW, textFileOf } from "../harness/workloads.js";

async function fileToFile(): Promise<string[]> {
  const [input, output] = [await textFileOf(SHALLOW), temporary("result.tsv")];
  const runs: { seconds: number; peak: number }[] = [];
  while (runs.length < Math.max(1, settings.samples ?? 3)) {
    runs.push(await timeCommand("fisher", input, "--columns", "a,b,c,d", "-o", output));
    rmSync(output);
  }
  const seconds = median(runs.map((run) => run.seconds));
  const peak = Math.max(...runs.map((run) => run.peak));
  return [duration(seconds), size(peak), ...(await peerCells(seconds, { peer: PEERS.htslib }, SHALLOW, 1))];
}

export const command: Section = [
  {
    title: "The command",
    note: `${count(SHALLOW.rows)} simulated shallow tables from one TSV file to another, from start to exit. htslib only tests, on rows already in memory.`,
    columns: ["Case", "Time", "Peak memory", ...PEER_COLUMNS.slice(3, -1)],
    lines: [{ label: "`fisher`", cells: fileToFile }],
  },
];
