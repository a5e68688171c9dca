import { rmSync } from "node:fs";
import { devNull } from "node:os";
import { DuckDBInstance } from "@duckdb/node-api";
import { besidePeer, PEER_COLUMNS } from "../harness/lines.js";
import { timeCommand } from "../harness/ours.js";
import { peakCell, storingAlone, toFile, toNowhere, type Writing } from "../harness/outputs.js";
import { PEERS } from "../harness/peers.js";
import { atLeast, count, duration, type Line, type Section, times, Unavailable } from "../harness/report.js";
import { execute, remember, temporary, timeProgram } from "../harness/session.js";
import { scaled } from "../harness/settings.js";
import { inTurns, medianOf } from "../harness/turns.js";
import { SHALLOW, textFileOf } from "../harness/workloads.js";

const againstWalk = (label: string, writing: Writing, target?: number): Line => ({
  label,
  async cells() {
    const args = ["fisher", await textFileOf(SHALLOW), "--columns", "a,b,c,d"];
    const { runs, cells } = await besidePeer(() => writing(args), { peer: PEERS.walk }, SHALLOW, target, true);
    return [duration(medianOf(runs, "seconds")), peakCell(runs), ...cells];
  },
});

const PARQUET_TABLES = { ...SHALLOW, rows: 3e6 };

/** As DuckDB writes it. */
const parquetOf = remember(async (text: string): Promise<string> => {
  const file = temporary("tables.parquet");
  await (await (await DuckDBInstance.create()).connect()).run(`COPY (FROM '${text}') TO '${file}'`);
  return file;
});

const againstText = (label: string, parquet: "input" | "output"): Line => ({
  label,
  async cells() {
    const text = await textFileOf(PARQUET_TABLES);
    const input = parquet === "input" ? await parquetOf(text) : text;
    const output = temporary(parquet === "output" ? "result.parquet" : "result.tsv");
    const { tops, bottoms, ratio, ratioText } = await inTurns(
      () => toFile(["fisher", text, "--columns", "a,b,c,d"]),
      () =>
        timeCommand("fisher", input, "--columns", "a,b,c,d", "-o", output).finally(() =>
          rmSync(output, { force: true }),
        ),
      true,
    );
    const peer = ["The same on text", duration(medianOf(tops, "seconds")), ratioText, atLeast(ratio, 0.67, times)];
    return [duration(medianOf(bottoms, "seconds")), peakCell(bottoms), ...peer];
  },
});

const GWAS_ROWS = scaled(5e6);
const DATA_TABLE = `library(data.table); rows <- fread(commandArgs(TRUE)); rows[, p_adjusted := p.adjust(p, "BH")]
  fwrite(rows[, rejected := as.integer(p_adjusted <= 0.05)], "${devNull}", sep = "\\t")`;

const againstDataTable: Line = {
  label: `gwas: \`adjust --method bh\` on ${count(GWAS_ROWS)} p-values, to \`/dev/null\``,
  async cells() {
    const file = temporary("gwas.tsv");
    const simulate = `"$0" dist/cli.js simulate continuous --rows ${GWAS_ROWS} | cut -f1,2 > "$1"`;
    await execute(["sh", "-c", simulate, process.execPath, file]);
    const { tops, bottoms, ratio, ratioText } = await inTurns(
      () =>
        timeProgram(["Rscript", "-e", DATA_TABLE.replace("\n", ";"), file]).catch(() =>
          Promise.reject(new Unavailable("data.table is not installed")),
        ),
      () => toNowhere(["adjust", file, "--method", "bh"]),
      true,
    );
    const peer = ["data.table", duration(medianOf(tops, "seconds")), ratioText, atLeast(ratio, 5, times)];
    return [duration(medianOf(bottoms, "seconds")), peakCell(bottoms), ...peer];
  },
};

export const command: Section = [
  {
    title: "The command",
    note: `${count(SHALLOW.rows)} simulated shallow tables from one TSV file to another, from start to exit. The peer only tests, on rows already in memory.`,
    columns: ["Case", "Time", "Peak memory", ...PEER_COLUMNS.slice(3, -1)],
    lines: [
      againstWalk("`fisher`", toFile, 0.6),
      againstWalk("The same, to `/dev/null`", toNowhere),
      againstWalk("`dd`, storing as many bytes", storingAlone),
      againstDataTable,
      againstText("`fisher` on 3 million, to Parquet", "output"),
      againstText("`fisher` on 3 million, from Parquet", "input"),
    ],
  },
];
