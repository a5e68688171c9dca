// Whole studies of replicates, from gzipped files.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { askPeer } from "../../scripts/replicates/runs.js";
import { fdr, relabelCounts } from "../../src/index.js";
import { simulate } from "../../src/simulate/index.js";
import { fileColumns } from "../../src/simulate/text.js";
import { timeCommand } from "../harness/ours.js";
import { peakCell, toFile, toNowhere, type Written } from "../harness/outputs.js";
import { atLeast, count, duration, type Line, type Section, times, Unavailable } from "../harness/report.js";
import { execute, remember, temporary } from "../harness/session.js";
import { scaled, settings } from "../harness/settings.js";
import { inTurns, medianOf } from "../harness/turns.js";
import { designOf, onCores, replicateFiles, SITES, unpack } from "./genome.js";

type Job = () => Promise<Written>;

const FEWER_SITES = scaled(1e6);
const PEER_SITES = 20_000;
const studyFiles = (): Promise<string[]> => replicateFiles(3, SITES);

const methylation =
  (flags: string, files = studyFiles, cores = "0,1", writing = toNowhere): Job =>
  async () => {
    const inputs = await files();
    const args = ["methylation", ...inputs, ...designOf(inputs), "--only-discoveries", "--method", ...flags.split(" ")];
    return onCores(cores, () => writing(args));
  };

const gzip: Job = async () => unpack(await studyFiles());

async function wholeFolder(): Promise<Written> {
  const [sheet, folder] = [temporary("samples.csv"), temporary("results")];
  const rows = (await studyFiles()).map((file, i) => `s${i},${file},${i < 3 ? "control" : "treated"}\n`);
  writeFileSync(sheet, `sample,file,condition\n${rows.join("")}`);
  return onCores("0,1", () => timeCommand("study", sheet, "-o", folder)).finally(() =>
    rmSync(folder, { recursive: true, force: true }),
  );
}

/** The same sites, with each chromosome cut into contigs of equal length. */
const onContigs = remember(async (contigs: number): Promise<string[]> => {
  const files = await replicateFiles(3, FEWER_SITES);
  const end = Number(await execute(["sh", "-c", 'gzip -dc "$0" | tail -1 | cut -f2', files[0]]));
  const rename = `gzip -dc "$0" | awk -v OFS='\\t' '{ $1 = $1 "_" int($2 / ${(5 * end) / contigs}); print }' | gzip > "$0.contigs.gz"`;
  for (const file of files) await execute(["sh", "-c", rename, file]);
  return files.map((file) => `${file}.contigs.gz`);
});

function peerSeconds(...args: Parameters<typeof askPeer>): number {
  if (!settings.runsPeers) throw new Unavailable("left out");
  try {
    return askPeer(...args).seconds;
  } catch {
    throw new Unavailable("the peer is not installed");
  }
}

/** On some of the sites, already in memory. Its time is scaled up. */
const dss =
  (task: string): Job =>
  async () => ({
    seconds: (peerSeconds(task, fileColumns(simulate("replicates", { rows: PEER_SITES }))) * SITES) / PEER_SITES,
  });

/** The untreated samples, and then the treated ones of the same donors. */
const airway = remember((): Float64Array[] => {
  const shared = process.env.DISCRETE_FDR_SHARED;
  if (!shared) throw new Unavailable("skipped: DISCRETE_FDR_SHARED is not set");
  const lines = gunzipSync(readFileSync(join(shared, "data/airway-samples.csv.gz")))
    .toString()
    .trim()
    .split("\n")
    .slice(1);
  return [1, 3, 5, 7, 2, 4, 6, 8].map((column) => Float64Array.from(lines, (line) => Number(line.split(",")[column])));
});
const DONORS = [1, 2, 3, 4, 1, 2, 3, 4];

async function relabelAirway(): Promise<Written> {
  const [counts, start] = [airway(), performance.now()];
  fdr(relabelCounts({ first: counts.slice(0, 4), second: counts.slice(4) }, { strata: DONORS }));
  return { seconds: (performance.now() - start) / 1e3 };
}

const edgeR: Job = async () => ({
  seconds: peerSeconds(
    "genes",
    Object.fromEntries(airway().map((column, i) => [(i < 4 ? "A" : "B") + i, column])),
    DONORS.join(),
  ),
});

const against = (label: string, ours: Job, otherLabel: string, other: Job, target?: number): Line => ({
  label,
  async cells() {
    const { tops, bottoms, ratio, ratioText } = await inTurns(other, ours, target !== undefined);
    const [time, otherTime] = [bottoms, tops].map((runs) => duration(medianOf(runs, "seconds")));
    return [time, peakCell(bottoms), otherLabel, otherTime, ratioText, target ? atLeast(ratio, target, times) : ""];
  },
});

const [RELEASED, RELABELLED, FOUND] = ["adbh-down", "relabel", "relabel --find-regions"].map((flags) =>
  methylation(flags),
);
const smaller = (replicates: number, flags: string, sites = FEWER_SITES): Job =>
  methylation(flags, () => replicateFiles(replicates, sites));

export const study: Section = [
  {
    title: "A study",
    note: `3 against 3 simulated samples of ${count(SITES)} sites, on two cores, with the discoveries written to \`/dev/null\` unless stated.`,
    columns: ["Case", "Time", "Peak memory", "Against", "Its time", "As fast", "Target"],
    lines: [
      against("`adbh-down`", RELEASED, "`gzip -dc`", gzip, 1.7),
      against("`adbh-down`, to a file", methylation("adbh-down", studyFiles, "0,1", toFile), "`gzip -dc`", gzip),
      against("`adbh-down`, two cores", RELEASED, "One core", methylation("adbh-down", studyFiles, "0"), 1.5),
      against(
        "`adbh-down` with `--report`",
        () => methylation(`adbh-down --report ${temporary("report.html")}`)(),
        "Without it",
        RELEASED,
        0.8,
      ),
      against("`relabel`, sites", RELABELLED, "`gzip -dc`", gzip, 1.3),
      against("`relabel`, found regions", FOUND, "`gzip -dc`", gzip, 1),
      against("`study`, the whole folder", wholeFolder, "`gzip -dc`", gzip, 0.4),
      against(
        `${count(FEWER_SITES)} sites on 50,000 contigs`,
        methylation("adbh-down", () => onContigs(50_000)),
        "On five",
        smaller(3, "adbh-down"),
        0.75,
      ),
      against(
        `30 against 30 of ${count(FEWER_SITES)} sites`,
        smaller(30, "adbh-down"),
        "As many lines of 3 against 3",
        RELEASED,
      ),
      against(
        "`relabel`, 50 against 50",
        smaller(50, "relabel", 0.06 * SITES),
        "As many lines of 3 against 3",
        RELABELLED,
        1,
      ),
      against("`relabel`, sites, beside DSS", RELABELLED, "DSS, scaled up", dss("sites")),
      against("Found regions, beside DSS", FOUND, "DSS, smoothed, scaled up", dss("regions")),
      against("`relabelCounts`, airway in pairs", relabelAirway, "edgeR, quasi-likelihood", edgeR, 1),
    ],
  },
];
