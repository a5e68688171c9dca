import { type Command, Option } from "commander";
import { type FdrOptions, localFdr, type Tests } from "../../api/index.js";
import { refuse } from "../../core/errors.js";
import type { Source } from "../../io/index.js";
import { warnOnce } from "../../io/table/make-table.js";
import {
  ANALYSES,
  type Analysis,
  asStage,
  checkJob,
  countRows,
  decide,
  type Job,
  loadRows,
  type Notes,
  openJob,
  refuseEmpty,
  rowsHardlyRepeat,
  summarize,
  summaryLines,
} from "../../pipeline/index.js";
import type { Output } from "../files/output.js";
import { addOptions, withExamples } from "../options/help.js";
import { addProcedureOptions, groupsRows, procedureOptionsOf } from "../options/procedure.js";
import { addReadingOptions } from "../options/reading.js";
import { addSummaryOptions, checkSummaryRequest, type SummaryFlags, summaryJson } from "../options/summary.js";
import { addThreadOptions, type CommandRun } from "../run.js";
import { printLines } from "../terminal/messages.js";
import { addJobCommand, settingsOf, withJobFiles } from "./job-command.js";
import {
  addResultOptions,
  checkResult,
  type ResultFlags,
  type ResultOutputs,
  resultNames,
  writeResult,
} from "./result.js";

interface Flags extends ResultFlags, SummaryFlags {
  inMemory?: boolean;
  groupBy?: string;
  localFdr?: boolean;
  criticalValues?: string;
}

interface Outputs extends ResultOutputs {
  summary?: Output;
  report?: Output;
  criticalValues?: Output;
}

const loadingOptions = (): Option[] => [
  new Option("--in-memory", "hold every row, in place of counting equal ones (chosen where p-values hardly repeat)"),
  new Option("--group-by <column>", "weighted: take the groups from a column").conflicts(["groups", "grouping"]),
];

const loadedRowOptions = ({ reads }: Analysis): Option[] => [
  ...(reads === "genes" ? [] : loadingOptions()),
  new Option("--local-fdr", "add the column local_fdr, with --pi0 if that is given").conflicts("tests"),
  new Option("--critical-values <file>", "write the procedure's critical values, one for each rank"),
];

/** The commands that go from files to discoveries in one step. */
export function addAnalysisCommands(program: Command): void {
  for (const [job, analysis] of Object.entries(ANALYSES)) {
    const command = addJobCommand(program, job);
    addProcedureOptions(command);
    addThreadOptions(command);
    addResultOptions(command, analysis.reads === "sites");
    addSummaryOptions(command);
    addOptions(command, "With every row held in memory:", loadedRowOptions(analysis));
    addReadingOptions(command);
    withExamples(command, analysis.examples).action(() => runAnalysis(command, job));
  }
}

/** Without `--pi0`, the tuning is the procedure's alone. */
const pi0Options = ({ pi0, lambda, epsilon, finiteSample, seed }: FdrOptions): FdrOptions =>
  pi0 === undefined ? {} : { pi0, lambda, epsilon, finiteSample, seed };

async function runAnalysis(command: Command, job: string): Promise<void> {
  const flags = command.opts<Flags>();
  const settings = settingsOf(command, job);
  const options = procedureOptionsOf(command);
  const { summary, report, criticalValues } = flags;
  checkJob(settings, { ...options, criticalValues: criticalValues !== undefined });
  checkSummaryRequest(options, flags);
  if (flags.groupBy !== undefined && !groupsRows(options)) refuse("Option --group-by needs --method weighted.");
  if (flags.localFdr && settings.relabel)
    refuse("Option --local-fdr is for p-values, and does not go with the method relabel.");
  const names = { ...resultNames(flags), summary, report, criticalValues };
  const { lines, warnings } = await withJobFiles(command, settings, names, async (sources, outputs, run) =>
    analyze(await openJob(settings, sources, run), sources[0][0], options, outputs, run),
  );
  printLines(lines, warnings);
}

async function analyze(
  job: Job,
  { size }: Source,
  options: FdrOptions,
  outputs: Outputs,
  run: CommandRun,
): Promise<Pick<Notes, "lines" | "warnings">> {
  const flags = run.command.opts<Flags>();
  const cautions = checkResult(job, flags);
  const wantsCriticalValues = outputs.criticalValues !== undefined;
  const loads =
    rowsHardlyRepeat(job, size) ||
    flags.inMemory ||
    flags.localFdr ||
    wantsCriticalValues ||
    flags.groupBy !== undefined;
  const mayWeigh = groupsRows(options) || flags.compare !== undefined;
  const counted = loads ? await loadRows(job, flags.groupBy) : await countRows(job, mayWeigh, options);
  const notes = await job.notes();
  refuseEmpty(notes);

  // Long work comes before the first write. Until then, Ctrl-C has no file to remove and ends the process at once.
  const decision = decide(counted, wantsCriticalValues ? { ...options, criticalValues: true } : options);
  const request = { options, notes, compare: flags.compare, fdrAt: flags.fdrAt };
  const summary = asStage(run, "Summarising", () => summarize(counted, decision.summary, request));
  const local = flags.localFdr ? localFdr(counted.input as Tests | Float64Array, pi0Options(options)) : undefined;
  for (const warning of [...(local?.warnings ?? []), ...cautions]) warnOnce(summary.warnings, warning);
  const decided = { counted, decision, extra: local && { local_fdr: local.lfdr } };
  const report = outputs.report && (await import("../report.js")).beginReport(decided, options, run);

  await writeResult(job, outputs, flags, run.bar, { ...decided, viewing: report?.viewing });
  const html = await report?.html({ summary, notes });
  if (outputs.criticalValues) await writeCriticalValues(outputs.criticalValues, decision.criticalValues);
  await outputs.summary?.write(summaryJson(summary));
  if (html) await outputs.report?.write(html);
  return { lines: [...notes.lines, ...summaryLines(summary)], warnings: summary.warnings };
}

const LINES_A_WRITE = 8192;

async function writeCriticalValues(output: Output, values: Float64Array | undefined): Promise<void> {
  if (values === undefined) refuse("This method has no critical values.");
  await output.write("critical_value\n");
  for (let start = 0; start < values.length && !output.closed; start += LINES_A_WRITE) {
    await output.write(`${values.subarray(start, start + LINES_A_WRITE).join("\n")}\n`);
  }
}
