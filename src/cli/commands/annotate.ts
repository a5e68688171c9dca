import type { Command } from "commander";
import type { Model } from "../../api/index.js";
import { DiscreteFdrError, refuse, type Warning } from "../../core/errors.js";
import type { Source } from "../../io/index.js";
import { analysisOf, openJob, type Run, type Settings, settingsFromLabels } from "../../pipeline/index.js";
import { withSources } from "../files/input.js";
import { withOutputs } from "../files/output.js";
import { contentHash, withSavedFile } from "../files/saved.js";
import { withExamples } from "../options/help.js";
import { addReadingOptions, readingOptionsOf } from "../options/reading.js";
import { addThreadOptions, withRun } from "../run.js";
import { printLines } from "../terminal/messages.js";
import { pathsOf } from "./job-command.js";
import {
  addResultOptions,
  checkResult,
  type ResultFlags,
  resultNames,
  siteOutputOptions,
  writeResult,
} from "./result.js";

export function addAnnotateCommand(program: Command): void {
  const command = program
    .command("annotate")
    .description("in shards, step 3: write one shard's rows with their results")
    .argument("<files...>", "a shard as tally got it; the columns and filters come from the model")
    .requiredOption("--model <file>", "the file that fit wrote")
    .option("--regions <file>", "where the file of regions that tally got is now (default: the same path)");
  addResultOptions(command, true);
  addThreadOptions(command);
  addReadingOptions(command);
  withExamples(command, [
    "annotate chr1.tsv --model genome.model > result.tsv",
    "annotate chr2.tsv --model genome.model --no-header >> result.tsv",
  ]);
  command.action(() => runAnnotate(command));
}

async function openModel(bytes: Uint8Array, { workers }: Run): Promise<Pick<Model, "inputs"> & { settings: Settings }> {
  const [{ labels, inputs }] = await Promise.all(workers.map((worker) => worker.call("openModel", bytes, true)));
  const settings = settingsFromLabels(labels);
  if (settings) return { settings, inputs };
  throw new DiscreteFdrError(
    "foreign-model",
    "The model was not made by this command, so it does not say how to read a file.",
  );
}

function checkFiles(command: Command, { job }: Settings): void {
  if (analysisOf(job).reads === "sites") return;
  if (command.args.length !== 1) refuse(`A model for ${job} annotates one file.`);
  const given = siteOutputOptions().find((option) => command.getOptionValue(option.attributeName()) !== undefined);
  if (given) refuse(`Option ${given.long} needs a model for methylation.`);
}

async function untalliedWarnings(sources: Source[][], inputs: string[] | undefined): Promise<Warning[]> {
  if (!inputs || inputs.includes(await contentHash(sources))) return [];
  const names = sources
    .flat()
    .map(({ name }) => name)
    .join(", ");
  const message = `No shard with the bytes of ${names} was tallied for this model. Unless these rows were counted in another file, the error rate does not hold for them.`;
  return [{ code: "untallied-input", message }];
}

async function runAnnotate(command: Command): Promise<void> {
  const flags = command.opts<ResultFlags & { model: string; regions?: string }>();
  const warnings = await withRun(command, async (run) => {
    const { settings: stored, inputs } = await withSavedFile(flags.model, (bytes) => openModel(bytes, run));
    checkFiles(command, stored);
    const { regions } = flags;
    if (regions !== undefined && !("regions" in stored)) refuse("Option --regions needs a model for regions.");
    const read = { ...stored.read, ...readingOptionsOf(command) };
    const settings = { ...stored, read, ...(regions !== undefined && { regions }) };
    const paths = pathsOf(settings, command.args);
    return withOutputs(resultNames(flags), [flags.model, ...paths.flat()], (outputs) =>
      withSources(paths, async (sources) => {
        const job = await openJob(settings, sources, { ...run, isOnePass: true });
        const warnings = checkResult(job, flags);
        await writeResult(job, outputs, flags, run.bar);
        return [
          ...job.table.warnings,
          ...warnings,
          ...(outputs.table.closed ? [] : await untalliedWarnings(sources, inputs)),
        ];
      }),
    );
  });
  printLines([], warnings);
}
