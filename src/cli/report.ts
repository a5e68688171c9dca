import { basename } from "node:path";
import { deflateRawSync } from "node:zlib";
import type { Command } from "commander";
import manifest from "../../package.json" with { type: "json" };
import type { FdrOptions, Tally } from "../api/index.js";
import type { TestTraits } from "../core/procedures/traits.js";
import {
  asStage,
  type CountedInput,
  type Decision,
  type Notes,
  type Run,
  type RunSummary,
  type Viewing,
} from "../pipeline/index.js";
import type { StudySummary } from "../pipeline/study/index.js";
import { commandLine } from "../views/run/command-line.js";
import { diagnoser } from "../views/run/diagnostics.js";
import { encodeReport } from "../views/run/embed.js";
import { findingsOf, traitsOf } from "../views/run/findings.js";
import { strongestLoci } from "../views/run/loci.js";
import type { Diagnostics } from "../views/run/types.js";
import { viewRows } from "../views/run/view-rows.js";
import { builtPage } from "./files/paths.js";
import { withFlags } from "./terminal/messages.js";

export { viewingOf } from "../views/run/view-rows.js";

interface Finished {
  command: Command;
  options: FdrOptions;
  summary: RunSummary;
  /** A fit from tallies has no job and no decision on rows, so it lacks the views of rows. */
  counted: CountedInput | { input: Tally };
  decision?: Decision;
  /** From `viewingOf`, if the write stage was given it. */
  viewing?: Viewing;
  /** From `diagnosticsOf`, if that was called before the first write. */
  diagnostics?: Diagnostics;
  /** Of a fit. */
  notes?: Notes & TestTraits;
  /** Of the command study. */
  study?: StudySummary;
}

const pack = (bytes: Uint8Array): string => deflateRawSync(bytes, { level: 1 }).toString("base64");

const traitsOfRun = ({ counted, notes }: Pick<Finished, "counted" | "notes">): TestTraits =>
  "job" in counted ? traitsOf(counted.job) : { ...notes, midP: counted.input.options.midP };

/** The report's long work. */
export const diagnosticsOf = (given: Pick<Finished, "counted" | "options" | "notes">, run: Run): Diagnostics =>
  asStage(run, "Comparing methods", () => diagnoser(given.counted, traitsOfRun(given))(given.options));

/** The built report, with the numbers of this run in it. */
export async function reportHtml(
  { command, options, summary, counted, decision, viewing, notes, study, diagnostics }: Finished,
  run: Run,
): Promise<string> {
  const template = builtPage("report.html");
  const hasRows = "job" in counted;
  const traits = traitsOfRun({ counted, notes });
  const warnings = summary.warnings.map((own) => ({ code: own.code, message: withFlags(own) }));
  const rows = hasRows && decision ? await viewRows({ counted, decision, viewing }) : undefined;
  const report = encodeReport(
    {
      findings: {
        ...findingsOf({ ...summary, warnings }, options, traits, hasRows ? counted.job : undefined, study),
        ...(notes && { notes: notes.lines }),
        files: command.args.map((path) => (path === "-" ? "standard input" : basename(path))),
        command: commandLine(command.parent?.args ?? []),
      },
      diagnostics: diagnostics ?? diagnosticsOf({ counted, options, notes }, run),
      rows,
      loci: hasRows && rows ? await strongestLoci(counted.job, rows) : [],
      version: manifest.version,
    },
    pack,
  );
  return template.replace('"REPORT_DATA"', () => report);
}
