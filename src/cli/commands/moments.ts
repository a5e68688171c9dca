// The step that shards of replicates need before they are tallied: one ρ0 for all.

import type { Command } from "commander";
import { commonRho } from "../../core/design/moments.js";
import { refuse } from "../../core/errors.js";
import { designOf } from "../../pipeline/analyses/design.js";
import { sampleNotes } from "../../pipeline/analyses/methylation/notes.js";
import { needsRho } from "../../pipeline/analyses/methylation/settings.js";
import {
  type Moments,
  mergeMoments,
  momentsFromBytes,
  momentsText,
  shardMoments,
} from "../../pipeline/analyses/methylation/shard-moments.js";
import { checkJob } from "../../pipeline/index.js";
import { grouped } from "../../pipeline/wording.js";
import { withOutputs } from "../files/output.js";
import { contentHash, withSavedFile } from "../files/saved.js";
import { withExamples } from "../options/help.js";
import { printLines } from "../terminal/messages.js";
import { addJobCommand, addShardOptions, settingsOf, withJobFiles } from "./job-command.js";

export function addMomentsCommands(program: Command): void {
  const moments = addJobCommand(program, "methylation", "moments");
  moments.description("in shards of replicates, before tally: measure the variation in one shard");
  addShardOptions(moments, "methylation", "the moments");
  withExamples(moments, ["moments {a1,a2,b1,b2}.chr1.cov --design A,A,B,B -o chr1.moments"]);
  moments.action(() => runMoments(moments));

  const rho = program
    .command("rho")
    .description("in shards of replicates, before tally: merge the moments and print the value for --rho")
    .argument("<parts...>", "the files that moments wrote, in any order");
  withExamples(rho, ["rho chr*.moments > rho.txt"]).action(runRho);
}

async function runMoments(command: Command): Promise<void> {
  const { output, part } = command.opts<{ output: string; part?: string }>();
  const settings = settingsOf(command, "methylation");
  checkJob(settings);
  if (!needsRho(settings) || "rho" in settings)
    refuse("Moments are needed only with --design, without --rho, and with --strata only for --method relabel.");
  const { moments, warnings } = await withJobFiles(
    command,
    settings,
    { file: output },
    async (sources, { file }, run) => {
      const found = await shardMoments(settings, sources, { ...run, isOnePass: true });
      await file.write(momentsText({ ...found.moments, parts: [part ?? (await contentHash(sources))] }));
      return found;
    },
  );
  printLines([`Measured ${grouped(moments.sums.sites)} rows`], warnings);
}

async function runRho(paths: string[]): Promise<void> {
  let merged = await withSavedFile(paths[0], momentsFromBytes);
  for (const path of paths.slice(1))
    merged = await withSavedFile(path, (bytes): Moments => mergeMoments(merged, momentsFromBytes(bytes)));
  const { labels, samples, sums } = merged;
  const rho = commonRho(sums) || 0;
  await withOutputs({ value: "-" }, paths, ({ value }) => value.write(`${rho}\n`));
  const { lines } = sampleNotes(designOf({ design: JSON.parse(labels.design) }), samples);
  printLines([...lines, `rho0 ${rho}, from ${grouped(sums.sites)} rows`]);
}
