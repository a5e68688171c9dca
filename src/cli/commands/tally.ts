import type { Command } from "commander";
import { tallyBytes } from "../../pipeline/classes.js";
import { ANALYSES, analysisOf, checkJob, countBlocks, openJob, settingsToLabels } from "../../pipeline/index.js";
import { grouped } from "../../pipeline/wording.js";
import { contentHash } from "../files/saved.js";
import { withExamples } from "../options/help.js";
import { printLines } from "../terminal/messages.js";
import { addJobCommand, addShardOptions, settingsOf, withJobFiles } from "./job-command.js";

export function addTallyCommand(program: Command): void {
  const tally = program
    .command("tally")
    .usage("<test> <files...>")
    .description("in shards, step 1: count the outcomes in one shard");
  const examples: string[] = [];
  for (const [job, { shardExample }] of Object.entries(ANALYSES)) {
    if (!shardExample) continue;
    const command = addJobCommand(tally, job);
    addShardOptions(command, job, "the tally");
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
  const { merged, notes } = await withJobFiles(command, settings, { file: output }, async (sources, { file }, run) => {
    const job = await openJob(settings, sources, { ...run, isOnePass: true });
    const [merged] = await countBlocks(job, true);
    const hash = await contentHash(sources);
    const origin = { part: part ?? hash, inputs: [hash], isApproximate: job.isApproximate };
    await file.write(tallyBytes(merged, { labels: settingsToLabels(job.settings), ...origin }));
    return { merged, notes: await job.notes() };
  });
  const { rows, missing, list } = merged;
  const counted = `Tallied ${grouped(rows)} rows (${grouped(missing)} missing or filtered) in ${grouped(list.counts.length)} classes`;
  const empty = notes.emptyReason ? [{ code: "no-common-sites", message: notes.emptyReason }] : [];
  printLines([...notes.lines, counted], [...notes.warnings, ...empty]);
}
