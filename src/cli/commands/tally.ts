import { type Command, Option } from "commander";
import { tallyBytes } from "../../pipeline/classes.js";
import { ANALYSES, analysisOf, checkJob, countBlocks, openJob, settingsToLabels } from "../../pipeline/index.js";
import { grouped } from "../../pipeline/wording.js";
import { withSources } from "../files/input.js";
import { withOutputs } from "../files/output.js";
import { contentHash } from "../files/saved.js";
import { addOptions, withExamples } from "../options/help.js";
import { addReadingOptions } from "../options/reading.js";
import { addThreadOptions, withRun } from "../run.js";
import { printLines } from "../terminal/messages.js";
import { addJobCommand, partOption, pathsOf, relabelOptions, settingsOf } from "./job-command.js";

export function addTallyCommand(program: Command): void {
  const tally = program
    .command("tally")
    .usage("<test> <files...>")
    .description("in shards, step 1: count the outcomes in one shard");
  const examples: string[] = [];
  for (const [job, { shardExample, canRelabel }] of Object.entries(ANALYSES)) {
    if (!shardExample) continue;
    const command = addJobCommand(tally, job);
    if (canRelabel) addOptions(command, "Test:", relabelOptions());
    addOptions(command, "Output:", [
      new Option("-o, --output <file>", "the tally to write").makeOptionMandatory(),
      partOption(),
    ]);
    addThreadOptions(command);
    addReadingOptions(command);
    examples.push(`tally ${shardExample} -o chr1.tally`);
    withExamples(command, examples.slice(-1)).action(() => runTally(command, job));
  }
  withExamples(tally, examples);
}

async function runTally(command: Command, name: string): Promise<void> {
  const { output, part } = command.opts<{ output: string; part?: string }>();
  const settings = settingsOf(command, name);
  checkJob(settings);
  analysisOf(name).checkShard?.(settings);
  const paths = pathsOf(settings, command.args);
  const { merged, notes } = await withOutputs({ file: output }, paths.flat(), ({ file }) =>
    withSources(paths, (sources) =>
      withRun(command, async (run) => {
        const job = await openJob(settings, sources, { ...run, isOnePass: true });
        const [merged] = await countBlocks(job, true);
        const hash = await contentHash(sources);
        const origin = { part: part ?? hash, inputs: [hash], isApproximate: job.isApproximate };
        await file.write(tallyBytes(merged, { labels: settingsToLabels(job.settings), ...origin }));
        return { merged, notes: job.notes() };
      }),
    ),
  );
  const { rows, missing, list } = merged;
  const counted = `Tallied ${grouped(rows)} rows (${grouped(missing)} missing or filtered) in ${grouped(list.counts.length)} classes`;
  const empty = notes.emptyReason ? [{ code: "no-common-sites", message: notes.emptyReason }] : [];
  printLines([...notes.lines, counted], [...notes.warnings, ...empty]);
}
