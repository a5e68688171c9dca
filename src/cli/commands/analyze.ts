import { type Command, Option } from "commander";
import { type FdrOptions, localFdr, type Tests } from "../../api/index.js";
import { DiscreteFdrError, refuse, type Warning } from "../../core/errors.js";
import type { Source } from "../../io/index.js";
import { warnOnce } from "../../io/table/make-table.js";
import {
  ANALYSES,
  type Analysis,
  asStage,
  checkJob,
  countRows,
  decide,
  loadRows,
  openJob,
  type Run,
  rowsHardlyRepeat,
  type Settings,
  summarize,
  summaryLines,
} from "../../pipeline/index.js";
import { withSources } from "../files/input.js";
import { type Output, withOutputs } from "../files/output.js";
import { addOptions, withExamples } from "../options/help.js";
import { addProcedureOptions, groupsRows, procedureOptionsOf } from "../options/procedure.js";
import { addReadingOptions } from "../options/reading.js";
import { addSummaryOptions, checkSummaryRequest, type SummaryFlags, summaryJson } from "../options/summary.js";
import { addThreadOptions, withRun } from "../run.js";
import { printLines } from "../terminal/messages.js";
import type { ProgressBar } from "../terminal/progress.js";
import { addJobCommand, pathsOf, settingsOf } from "./job-command.js";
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

interface Request {
  command: Command;
  settings: Settings;
  options: FdrOptions;
  flags: Flags;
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
  const request = { command, settings: settingsOf(command, job), options: procedureOptionsOf(command), flags };
  checkJob(request.settings, { ...request.options, criticalValues: flags.criticalValues !== undefined });
  checkSummaryRequest(request.options, flags);
  if (flags.groupBy !== undefined && !groupsRows(request.options)) {
    refuse("Option --group-by needs --method weighted.");
  }
  if (flags.localFdr && request.settings.relabel)
    refuse("Option --local-fdr is for p-values, and does not go with the method relabel.");
  const paths = pathsOf(request.settings, command.args);
  const names = {
    ...resultNames(flags),
    summary: flags.summary,
    report: flags.report,
    criticalValues: flags.criticalValues,
  };
  const { lines, warnings } = await withOutputs(names, paths.flat(), (outputs) =>
    withSources(paths, (sources) => withRun(command, (run, bar) => analyze(request, sources, outputs, run, bar))),
  );
  printLines(lines, warnings);
}

async function analyze(
  { command, settings, options, flags }: Request,
  sources: Source[][],
  outputs: Outputs,
  run: Run,
  bar: ProgressBar,
): Promise<{ lines: string[]; warnings: Warning[] }> {
  const job = await openJob(settings, sources, run);
  const cautions = checkResult(job, flags);
  const wantsCriticalValues = outputs.criticalValues !== undefined;
  const loads =
    rowsHardlyRepeat(job, sources[0][0].size) ||
    flags.inMemory ||
    flags.localFdr ||
    wantsCriticalValues ||
    flags.groupBy !== undefined;
  const mayWeigh = groupsRows(options) || flags.compare !== undefined;
  const counted = loads ? await loadRows(job, flags.groupBy) : await countRows(job, mayWeigh, options);
  const notes = job.notes();
  if (notes.emptyReason) throw new DiscreteFdrError("no-common-sites", [notes.emptyReason, ...notes.lines].join("\n"));

  // Long work comes before the first write. Until then, Ctrl-C has no file to remove and ends the process at once.
  const decision = decide(counted, wantsCriticalValues ? { ...options, criticalValues: true } : options);
  const request = { options, notes, compare: flags.compare, fdrAt: flags.fdrAt };
  const summary = asStage(run, "Summarising", () => summarize(counted, decision.summary, request));
  const local = flags.localFdr ? localFdr(counted.input as Tests | Float64Array, pi0Options(options)) : undefined;
  for (const warning of [...(local?.warnings ?? []), ...cautions]) warnOnce(summary.warnings, warning);
  const reports = outputs.report && (await import("../report.js"));
  const diagnostics = reports?.diagnosticsOf({ counted, options }, run);
  const viewing = reports?.viewingOf({ counted, decision });

  await writeResult(job, outputs, flags, bar, {
    counted,
    decision,
    viewing,
    extra: local && { local_fdr: local.lfdr },
  });
  const report = await reports?.reportHtml({ command, options, summary, counted, decision, viewing, diagnostics }, run);
  if (outputs.criticalValues) await writeCriticalValues(outputs.criticalValues, decision.criticalValues);
  await outputs.summary?.write(summaryJson(summary));
  if (report) await outputs.report?.write(report);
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
