// From a sample sheet to a folder of results.

import { dirname, isAbsolute, join } from "node:path";
import type { Command } from "commander";
import { refuse, warning } from "../../core/errors.js";
import { checkFdrOptions } from "../../core/procedures/options.js";
import type { Source } from "../../io/index.js";
import { asStage, countRows, decide, type Job, type RunSummary, refuseEmpty, summarize } from "../../pipeline/index.js";
import {
  analysisOfData,
  type Comparison,
  chooseComparison,
  openStudy,
  type Rows,
  readSheet,
  type StudyContrast,
  type StudySummary,
  studyLines,
  summarizeStudy,
} from "../../pipeline/study/index.js";
import { badSheet } from "../../pipeline/study/sheet.js";
import { folderNames, withFolders } from "../files/folder.js";
import { withSources } from "../files/input.js";
import { type Output, withOutputs } from "../files/output.js";
import { withExamples } from "../options/help.js";
import { groupsRows } from "../options/procedure.js";
import { addReadingOptions, readingOptionsOf } from "../options/reading.js";
import { addStudyOptions, type StudyFlags, studyOptionsOf, studySettingsOf } from "../options/study.js";
import { summaryJson } from "../options/summary.js";
import { addThreadOptions, type CommandRun, withRun } from "../run.js";
import { printLines } from "../terminal/messages.js";
import { writeResult } from "./result.js";

const TABLES = { sites: "sites.tsv.gz", regions: "regions.tsv", genes: "genes.tsv" };
const [BED, SUMMARY, REPORT] = ["regions.bed", "summary.json", "report.html"];
const FILES = {
  methylation: [TABLES.sites, TABLES.regions, BED, SUMMARY, REPORT],
  counts: [TABLES.genes, SUMMARY, REPORT],
};

export function addStudyCommand(program: Command): void {
  const command = program
    .command("study")
    .description("from a sample sheet to sites, regions or genes, with checks of the samples and a report")
    .argument("[sheet]", "a table with the columns sample, file and the one to compare");
  addStudyOptions(command);
  addThreadOptions(command);
  addReadingOptions(command);
  withExamples(command, [
    "study --example -o results",
    "study samples.csv --by treatment --within donor --genes genes.gtf -o results",
    "study samples.csv --data counts.tsv --baseline virgin -o results",
  ]).action(async (sheet?: string) => {
    const flags = command.opts<StudyFlags>();
    checkFdrOptions(studyOptionsOf(command));
    if ((sheet === undefined) === !flags.example) refuse("Give a sample sheet or --example, and not both.");
    await (sheet === undefined ? runExample(command, flags) : runStudy(command, sheet, flags));
  });
}

async function runExample(command: Command, flags: StudyFlags): Promise<void> {
  const texts = (await import("../../simulate/example-study.js")).exampleStudy();
  const folder = join(flags.output, "example");
  const paths = Object.fromEntries(Object.keys(texts).map((name) => [name, join(folder, name)]));
  await withFolders([folder], () =>
    withOutputs(paths, [], async (outputs) => {
      for (const [name, text] of Object.entries(texts)) await outputs[name].write(text);
    }),
  );
  printLines([`This study is simulated. Its sheet, its samples, its genes and the planted regions are in ${folder}.`]);
  await runStudy(command, paths["samples.csv"], { within: ["donor"], genes: paths["genes.gtf"], ...flags });
}

/** A file is named from where the sheet is. */
function samplePaths({ sheet }: Comparison, sheetPath: string): string[][] {
  const lacking = sheet.samples.filter(({ files }) => files.includes("")).map(({ name }) => name);
  if (lacking.length === sheet.samples.length)
    badSheet(sheet, "has no column file. Add one, or give one table of all samples with ‹--data›.");
  if (lacking.length > 0) badSheet(sheet, `gives no file for ${lacking.join(", ")}.`);
  return sheet.samples.map(({ files }) =>
    files.map((file) => (isAbsolute(file) ? file : join(dirname(sheetPath), file))),
  );
}

async function runStudy(command: Command, sheetPath: string, flags: StudyFlags): Promise<void> {
  const comparison = chooseComparison(await withSources([[sheetPath]], ([[source]]) => readSheet(source)), flags);
  const levels = comparison.designs.map(({ groups }) => groups[1]);
  const folders = levels.length === 1 ? [flags.output] : folderNames(levels).map((name) => join(flags.output, name));
  const dataPaths = flags.data === undefined ? samplePaths(comparison, sheetPath) : [[flags.data]];
  const paths = [...[flags.genes, flags.regions].map((path) => (path === undefined ? [] : [path])), ...dataPaths];

  const summaries = await withSources(paths, async ([[genes], [regions], ...lists]: Source[][]) => {
    const data = flags.data === undefined ? { lists } : { table: lists[0][0] };
    const job = await analysisOfData(data, { ...command.opts(), read: readingOptionsOf(command) });
    const request = {
      comparison,
      data,
      genes,
      regions,
      settings: studySettingsOf(command, job),
      options: studyOptionsOf(command),
    };
    const names = folders.flatMap((folder) => FILES[job].map((file) => join(folder, file)));
    const analyze = async (outputs: Record<string, Output>, run: CommandRun): Promise<StudySummary[]> => {
      const finished: StudySummary[] = [];
      for await (const contrast of openStudy(request, run)) {
        const folder = folders[finished.length];
        finished.push(await writeContrast(comparison, contrast, (file) => outputs[join(folder, file)], run));
      }
      return finished;
    };
    return withFolders(folders, () =>
      withOutputs(Object.fromEntries(names.map((name) => [name, name])), [sheetPath, ...paths.flat()], (outputs) =>
        withRun(command, (run) => analyze(outputs, run), dataPaths.flat()),
      ),
    );
  });
  for (const [i, summary] of summaries.entries())
    printLines(
      [...(i > 0 ? [""] : []), ...studyLines(summary), `Results: ${folders[i]}; start with ${REPORT}`],
      summary.warnings,
    );
}

async function writeContrast(
  comparison: Comparison,
  contrast: StudyContrast,
  outputOf: (file: string) => Output,
  run: CommandRun,
): Promise<StudySummary> {
  const { beginReport } = await import("../report.js");
  const { options, jobs } = contrast;
  // Sites that lie far apart, as variants may, have no regions to find.
  const noRegions = (await jobs.regions?.notes())?.emptyReason;
  const leading: Rows = jobs.genes ? "genes" : noRegions ? "sites" : "regions";
  const parts: Partial<Record<Rows, RunSummary>> = {};
  let reportOf: ((study: StudySummary) => Promise<string>) | undefined;
  for (const [rows, job] of Object.entries(jobs) as [Rows, Job][]) {
    const notes = await job.notes();
    if (rows === "sites" || run.command.getOptionValue("regions") !== undefined) refuseEmpty(notes);
    if (notes.emptyReason) notes.warnings.push(warning("no-regions", "The sites lie too far apart to form regions."));
    const counted = await countRows(job, groupsRows(options), options);
    const decision = decide(counted, options);
    const summary = asStage(run, "Summarising", () => summarize(counted, decision.summary, { options, notes }));
    const report = rows === leading ? beginReport({ counted, decision }, options, run) : undefined;
    const outputs = { table: outputOf(TABLES[rows]), bed: rows === "regions" ? outputOf(BED) : undefined };
    await writeResult(job, outputs, { header: true }, run.bar, { counted, decision, viewing: report?.viewing });
    parts[rows] = summary;
    if (report) reportOf = (study) => report.html({ summary, notes, study });
  }
  const study = summarizeStudy(comparison, contrast, parts);
  await outputOf(SUMMARY).write(summaryJson(study));
  if (reportOf) await outputOf(REPORT).write(await reportOf(study));
  return study;
}
