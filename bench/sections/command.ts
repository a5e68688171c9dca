import { besidePeer, PEER_COLUMNS } from "../harness/lines.js";
import { peakCell, storingAlone, toFile, toNowhere, type Writing } from "../harness/outputs.js";
import { PEERS } from "../harness/peers.js";
import { count, duration, type Line, type Section } from "../harness/report.js";
import { medianOf } from "../harness/turns.js";
import { SHALLOW, textFileOf } from "../harness/workloads.js";

const againstWalk = (label: string, writing: Writing, target?: number): Line => ({
  label,
  async cells() {
    const args = ["fisher", await textFileOf(SHALLOW), "--columns", "a,b,c,d"];
    const { runs, cells } = await besidePeer(() => writing(args), { peer: PEERS.walk }, SHALLOW, target, true);
    return [duration(medianOf(runs, "seconds")), peakCell(runs), ...cells];
  },
});

export const command: Section = [
  {
    title: "The command",
    note: `${count(SHALLOW.rows)} simulated shallow tables from one TSV file to another, from start to exit. The peer only tests, on rows already in memory.`,
    columns: ["Case", "Time", "Peak memory", ...PEER_COLUMNS.slice(3, -1)],
    lines: [
      againstWalk("`fisher`", toFile, 0.6),
      againstWalk("The same, to `/dev/null`", toNowhere),
      againstWalk("`dd`, storing as many bytes", storingAlone),
    ],
  },
];
