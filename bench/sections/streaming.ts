import { rmSync, statSync } from "node:fs";
import { timeCommand, timeOnce } from "../harness/ours.js";
import { atMost, count, duration, type Line, type Section, size, times } from "../harness/report.js";
import { remember, temporary } from "../harness/session.js";
import { scaled } from "../harness/settings.js";
import { SHALLOW, simulated, textFileOf, type Workload } from "../harness/workloads.js";

const GIBIBYTE = 2 ** 30;

const throughApi = (rows: number): Line => ({
  label: count(rows),
  async cells() {
    const { peak, figures } = await timeOnce({ name: "stream", rows });
    const { adding, fitting, classes, tallyBytes, modelBytes } = figures;
    const speed = [duration(adding), duration(adding / rows), duration(fitting)];
    return [...speed, size(peak), atMost(peak, GIBIBYTE, size), count(classes), size(tallyBytes), size(modelBytes)];
  },
});

const runOnFile = remember(async (workload: Workload) => {
  const [input, output] = [await textFileOf(workload), temporary("result.tsv")];
  const run = await timeCommand("fisher", input, "--columns", "a,b,c,d", "-o", output);
  rmSync(output);
  return { ...run, rowSeconds: run.seconds / workload.rows, fileBytes: statSync(input).size };
});

const throughCommand = (workload: Workload): Line => ({
  label: count(workload.rows),
  async cells() {
    const base = await runOnFile(SHALLOW);
    const { seconds, rowSeconds, peak, fileBytes } = await runOnFile(workload);
    const ratio = rowSeconds / base.rowSeconds;
    const growth = workload === SHALLOW ? ["", ""] : [times(ratio), atMost(ratio, 1.3, times)];
    const speed = [duration(seconds), duration(rowSeconds), ...growth];
    return [size(fileBytes), ...speed, size(peak), atMost(peak, GIBIBYTE, size)];
  },
});

export const streaming: Section = [
  {
    title: "Streaming through the API",
    note: "Simulated shallow tables through `createTally`, `add` and `fit`, once. Drawing the rows is left out of the times, but not out of the memory.",
    columns: ["Rows", "`add`", "A row", "`fit`", "Peak memory", "Target", "Classes", "Tally file", "Model file"],
    lines: [1e7, 1e8, 1e9].map(scaled).map(throughApi),
  },
  {
    title: "Streaming through the command",
    note: "`fisher` on simulated shallow tables, from one TSV file to another, once.",
    columns: ["Rows", "Input", "Time", "A row", "As long a row", "Target", "Peak memory", "Target"],
    lines: [SHALLOW, simulated("shallow", 1e8)].map(throughCommand),
  },
];
