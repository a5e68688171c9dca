import { basename } from "node:path";
import { deflateRawSync } from "node:zlib";
import manifest from "../../package.json" with { type: "json" };
import type { FdrOptions, Tally } from "../api/index.js";
import type { TestTraits } from "../core/procedures/traits.js";
import { asStage, type Decided, type Viewing } from "../pipeline/index.js";
import { commandLine } from "../views/run/command-line.js";
import { diagnoser } from "../views/run/diagnostics.js";
import { encodeReport } from "../views/run/embed.js";
import { type Finished, findingsOf, traitsOf } from "../views/run/findings.js";
import { strongestLoci } from "../views/run/loci.js";
import { viewingOf, viewRows } from "../views/run/view-rows.js";
import { builtPage } from "./files/paths.js";
import type { CommandRun } from "./run.js";
import { withFlags } from "./terminal/messages.js";

/** A fit from tallies has no job and no decision on rows, so its report lacks the views of rows. */
interface Fitted {
  counted: { input: Tally };
  traits: TestTraits;
}

export interface BegunReport {
  /** For the write stage, which then makes the views of the rows on its way. */
  viewing?: Viewing;
  /** The built report, with the numbers of this run in it. */
  html(told: Pick<Finished, "summary" | "notes" | "study">): Promise<string>;
}

const pack = (bytes: Uint8Array): string => deflateRawSync(bytes, { level: 1 }).toString("base64");

/** Does the report's long work. */
export function beginReport(result: Decided | Fitted, options: FdrOptions, run: CommandRun): BegunReport {
  const { args, parent } = run.command;
  const traits = "traits" in result ? result.traits : traitsOf(result.counted.job);
  const diagnostics = asStage(run, "Comparing methods", () => diagnoser(result.counted, traits)(options));
  const decided = "traits" in result ? undefined : { ...result, viewing: viewingOf(result) };
  const job = decided?.counted.job;
  return {
    viewing: decided?.viewing,
    async html(told) {
      const template = builtPage("report.html");
      const findings = {
        ...findingsOf({ ...told, options, job }, traits, withFlags),
        files: args.map((path) => (path === "-" ? "standard input" : basename(path))),
        command: commandLine(parent?.args ?? []),
      };
      const rows = decided && (await viewRows(decided));
      const loci = job && rows ? await strongestLoci(job, rows) : [];
      const report = encodeReport({ findings, diagnostics, rows, loci, version: manifest.version }, pack);
      return template.replace('"REPORT_DATA"', () => report);
    },
  };
}
