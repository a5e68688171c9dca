// Whole jobs on gzipped methylation files, against unpacking the same files.
import { createWriteStream, readFileSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { createGzip, gunzipSync } from "node:zlib";
import { peakCell, storingAlone, toFile, toNowhere, type Writing, type Written } from "../harness/outputs.js";
import { atLeast, atMost, duration, type Line, type Section, times, Unavailable } from "../harness/report.js";
import { execute, remember, temporary, timeProgram } from "../harness/session.js";
import { scaled, settings } from "../harness/settings.js";
import { inTurns, medianOf } from "../harness/turns.js";

const MEBIBYTE = 2 ** 20;
export const CHROMOSOMES = Math.ceil(27 * settings.scale);
export const SITES = scaled(1e7);

/** The real pair of cytosine reports, repeated under so many chromosome names. */
export const genomeFiles = remember((chromosomes: number): Promise<string[]> => {
  const shared = process.env.DISCRETE_FDR_SHARED;
  if (!shared) throw new Unavailable("skipped: DISCRETE_FDR_SHARED is not set");
  return Promise.all(
    ["wild-type", "met1-3"].map(async (sample) => {
      const report = gunzipSync(readFileSync(join(shared, `data/${sample}.CX_report.txt.gz`))).toString();
      const [name] = report.split("\t", 1);
      function* repeated(): Generator<string> {
        for (let i = 1; i <= chromosomes; i++) yield report.replaceAll(name, `chr${i}`);
      }
      const file = temporary(`${sample}-${chromosomes}.txt.gz`);
      await pipeline(repeated, createGzip({ chunkSize: MEBIBYTE }), createWriteStream(file));
      return file;
    }),
  );
});

/** Simulated coverage files: those of group A, then those of B. */
export const replicateFiles = remember(async (replicates: number, sites: number): Promise<string[]> => {
  const pattern = temporary(`${replicates}-${sites}-{}.cov.gz`);
  const flags = ["--rows", sites, "--replicates", replicates, "--sample-files", pattern].map(String);
  await execute([process.execPath, "dist/cli.js", "simulate", "replicates", ...flags]);
  return ["A", "B"].flatMap((group) =>
    Array.from({ length: replicates }, (_, i) => pattern.replace("{}", group + (i + 1))),
  );
});

export const designOf = (files: string[]): string[] =>
  files.length > 2 ? ["--design", files.map((_, i) => (2 * i < files.length ? "A" : "B")).join()] : [];

/** Runs `work` on these cores alone. A child takes over this process's. */
export async function onCores<Result>(cores: string | undefined, work: () => Promise<Result>): Promise<Result> {
  const pin = (list: string): Promise<string> => execute(["taskset", "-pc", list, String(process.pid)]);
  const usual = cores && /: (\S+)/.exec(await pin(cores))?.[1];
  try {
    return await work();
  } finally {
    if (usual) await pin(usual);
  }
}

const analyze = (files: string[], cores?: string, writing: Writing = toFile): Promise<Written> =>
  onCores(cores, () => writing(["methylation", ...files, ...designOf(files)]));

export const unpack = (files: string[]): Promise<{ seconds: number }> =>
  timeProgram(["sh", "-c", 'gzip -dc "$@" > /dev/null', "sh", ...files]);

const againstGzip = (
  label: string,
  files: () => Promise<string[]>,
  cores: string,
  target?: number,
  writing?: Writing,
): Line => ({
  label,
  async cells() {
    const inputs = await files();
    const { tops, bottoms, ratio, ratioText } = await inTurns(
      () => unpack(inputs),
      () => analyze(inputs, cores, writing),
      true,
    );
    const ours = [duration(medianOf(bottoms, "seconds")), peakCell(bottoms)];
    return [...ours, duration(medianOf(tops, "seconds")), ratioText, target ? atLeast(ratio, target, times) : ""];
  },
});

/** The larger job has `factor` times the input lines of the smaller. */
const againstSmaller = (label: string, files: () => Promise<string[][]>, factor: number, most: number): Line => ({
  label,
  async cells() {
    const [larger, smaller] = await files();
    const { tops, ratio } = await inTurns(
      () => analyze(larger),
      () => analyze(smaller),
      larger.length > 2,
    );
    return [
      duration(medianOf(tops, "seconds")),
      peakCell(tops),
      times(ratio / factor),
      atMost(ratio / factor, most, times),
    ];
  },
});

export const genome: Section = [
  {
    title: "A genome, from files to results",
    note: "`methylation` on gzipped files, from start to exit, with every site written to a TSV file.",
    columns: ["Case", "Time", "Peak memory", "`gzip -dc`", "As fast", "Target"],
    lines: [
      againstGzip("genome, two cores", () => genomeFiles(CHROMOSOMES), "0,1"),
      againstGzip("The same, to `/dev/null`", () => genomeFiles(CHROMOSOMES), "0,1", 1.25, toNowhere),
      againstGzip("`dd`, storing as many bytes", () => genomeFiles(CHROMOSOMES), "0,1", undefined, storingAlone),
      againstGzip("genome, one core", () => genomeFiles(CHROMOSOMES), "0"),
    ],
  },
];

export const growth: Section = [
  {
    title: "More sites and more samples",
    note: "The time for each input line, against that of the genome workload and of two simulated samples.",
    columns: ["Case", "Time", "Peak memory", "As long a line", "Target"],
    lines: [
      againstSmaller(
        "Ten times the sites",
        async () => [await genomeFiles(10 * CHROMOSOMES), await genomeFiles(CHROMOSOMES)],
        10,
        1.3,
      ),
      againstSmaller(
        "Twelve samples",
        async () => {
          const files = await replicateFiles(6, SITES);
          return [files, [files[0], files[6]]];
        },
        6,
        1,
      ),
    ],
  },
];
