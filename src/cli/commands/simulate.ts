import { Argument, type Command, Option } from "commander";
import { refuse } from "../../core/errors.js";
import { DESIGNS, type DesignName, type SimulateOptions } from "../../simulate/catalog.js";
import { withOutputs } from "../files/output.js";
import { givenOptions } from "../options/flags.js";
import { addOptions, withExamples } from "../options/help.js";
import { parseCount, parseNumber } from "../options/values.js";
import { printLines } from "../terminal/messages.js";
import { withProgress } from "../terminal/progress.js";

const COMMON = [
  new Option("--rows <count>", "any number of rows (default: the design's)").argParser(parseCount),
  new Option("--pi0 <share>", "the share of true nulls (default: the design's)").argParser(parseNumber),
  new Option("--seed <number>", "the same seed gives the same data (default: 1)").argParser(parseCount),
];

const SPECIFIC = [
  new Option("--small-effects <share>", "chen-doerge-*: the share of changes that are small"),
  new Option("--depth <trials>", "two-sample, replicates, regions: the mean depth"),
  new Option("--replicates <samples>", "replicates, regions: the samples in each group"),
  new Option("--strata <count>", "replicates, regions: pairs or batches, which cut each group into consecutive parts"),
  new Option("--planted <count>", "regions: the regions that change"),
  new Option("--rho <share>", "replicates: the median correlation between two reads of one sample"),
  new Option("--odds-ratio <ratio>", "two-sample, negative-binomial-power: the size of a change"),
  new Option("--correlation <share>", "two-sample, storey-dependent: within a block"),
  new Option("--block-size <rows>", "two-sample: the rows in a block"),
  new Option("--probability <share>", "negative-binomial-power: the first group's"),
  new Option("--size <size>", "negative-binomial-power: 1 / dispersion"),
].map((option) => option.argParser(parseNumber));

export function addSimulateCommand(program: Command): void {
  const command = program
    .command("simulate")
    .description("write seeded, simulated data whose true nulls are known")
    .addArgument(new Argument("<design>", "one of the designs below"));
  addOptions(command, "Data:", COMMON);
  addOptions(command, "For some designs:", SPECIFIC);
  addOptions(command, "Output:", [
    new Option("-o, --output <file>", "TSV, or CSV by its name; .gz is compressed"),
    new Option(
      "--sample-files <name>",
      "replicates, regions: a Bismark coverage file a sample, with A1, B1, … for {} in the name",
    ),
  ]);
  const designs = Object.entries(DESIGNS).map(([name, { summary }]) => `  ${name.padEnd(28)}${summary}`);
  command.addHelpText("after", `\nDesigns:\n${designs.join("\n")}`);
  withExamples(command, [
    "simulate methylation | discrete-fdr fisher - -o result.tsv",
    "simulate shallow --rows 1e7 --pi0 0.8 --seed 7 -o tables.tsv.gz",
    "simulate replicates --sample-files {}.cov.gz -o truth.tsv",
  ]);
  command.action((design: DesignName) => runSimulate(command, design));
}

function checkedOptions(command: Command, design: DesignName): SimulateOptions {
  if (!Object.hasOwn(DESIGNS, design)) {
    refuse(`Unknown design ${JSON.stringify(design)}. Valid designs: ${Object.keys(DESIGNS).join(", ")}.`);
  }
  const { defaults } = DESIGNS[design];
  const given = givenOptions(command, [...COMMON, ...SPECIFIC]);
  const stray = SPECIFIC.find((option) => option.attributeName() in given && !(option.attributeName() in defaults));
  if (stray) refuse(`The design ${design} does not take ${stray.long}.`);
  return { ...defaults, seed: 1, ...given };
}

/** The file of each sample, by the sample's name. */
function sampleFiles(design: DesignName, pattern: string | undefined, replicates = 0): Record<string, string> {
  if (pattern === undefined) return {};
  if (DESIGNS[design].test !== "proportion") refuse(`The design ${design} does not take --sample-files.`);
  if (!pattern.includes("{}")) refuse("--sample-files needs {} where a sample's name goes, as in {}.cov.gz.");
  const names = ["A", "B"].flatMap((group) => Array.from({ length: replicates }, (_, i) => `${group}${i + 1}`));
  return Object.fromEntries(names.map((name) => [name, pattern.replaceAll("{}", name)]));
}

async function runSimulate(command: Command, design: DesignName): Promise<void> {
  const options = checkedOptions(command, design);
  const { simulate, simulateBatches } = await import("../../simulate/index.js");
  const { coverageLines, headerLine, namedSamples, rowLines } = await import("../../simulate/text.js");
  const batches = simulateBatches(design, options);
  const { rows = 0, pi0, planted, seed } = options;
  const { output, sampleFiles: pattern } = command.opts<{ output?: string; sampleFiles?: string }>();
  const names: Record<string, string | undefined> = {
    ...sampleFiles(design, pattern, options.replicates),
    simulated: pattern === undefined ? (output ?? "-") : output,
  };
  await withOutputs(names, [], ({ simulated: table, ...samples }) =>
    withProgress(async (bar) => {
      const delimiter = table?.isCsv ? "," : "\t";
      await table?.write(headerLine(simulate(design, { ...options, rows: 0 }), delimiter));
      for (const batch of batches) {
        if (table?.closed && pattern === undefined) return;
        if (!table?.isTerminal) bar.update("Simulating", batch.start / rows);
        await table?.write(rowLines(batch, delimiter));
        if (batch.test !== "proportion") continue;
        for (const [name, sample] of namedSamples(batch))
          await samples[name]?.write(coverageLines(batch.sites, sample));
      }
    }),
  );
  const changes = pi0 === undefined ? `${planted} planted` : `pi0 ${pi0}`;
  printLines([`This data is simulated: design ${design}, ${rows} rows, ${changes}, seed ${seed}.`]);
}
