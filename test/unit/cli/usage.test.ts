import { expect, test } from "vitest";
import { command, scratchFolder, succeed } from "../../support/cli.js";

test.each([
  ["", /Usage/],
  ["fishr absent", /unknown command/],
  ["fisher", /missing required argument/],
  ["fisher absent --alfa 0.1", /unknown option/],
  ["fisher absent --alpha high", /--alpha.*number/],
  ["fisher absent --alpha 5", /--alpha.*5/],
  ["fisher absent --method best", /best.*chen-doerge/],
  ["fisher absent --compare bh,best", /best/],
  ["fisher absent --method bh --pi0 guess", /guess.*storey/],
  ["fisher absent --alternative both", /both.*two-sided/],
  ["fisher absent --columns a,b", /--columns takes 4/],
  ["fisher absent --columns a,b,c,d --versus-rest a,c", /--columns or option --versus-rest/],
  ["fisher absent --totals 10,20", /--totals needs/],
  ["fisher absent --min-total 5 --max-total 2", /--min-total.*--max-total/],
  ["fisher absent --group-by batch", /--method weighted/],
  ["fisher absent --fdr-at 2", /2/],
  ["fisher absent --summary -", /both go to standard output/],
  ["binomial absent --probability 2", /--probability/],
  ["counts absent", /--design/],
  ["counts absent --design A,B,C", /two different labels/],
  ["counts absent --design A,B --normalize best", /best.*tmm/],
  ["methylation absent, absent", /empty item/],
  ["adjust absent --one-sided", /pounds-cheng/],
  ["methylation - -", /Standard input/],
  ["tally counts absent -o -", /unknown command/],
  ["tally fisher absent", /--output/],
  ["tally fisher absent --versus-rest x,y -o -", /--totals/],
  ["fit absent --method best -o -", /best/],
  ["annotate absent", /--model/],
])("`%s` is refused with status 2 before any file is opened", async (line, message) => {
  expect(await command(...line.split(" ").filter(Boolean))).toEqual({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
});

test("a column that the file lacks is bad usage, and the message lists the columns", async () => {
  const result = await command("adjust", scratchFolder().write("in.tsv", "gene\tscore\nx\t0.1\n"), "--column", "q");
  expect(result).toMatchObject({ status: 2, stderr: expect.stringMatching(/"gene".*"score"/) });
});

test("the help of every command has an example", async () => {
  const names = [...(await succeed("--help")).stdout.matchAll(/^ {2}(?!help|discrete-fdr)([a-z]+) /gm)].map(
    ([, name]) => name,
  );
  expect(names).toEqual(
    expect.arrayContaining([
      "fisher",
      "binomial",
      "adjust",
      "methylation",
      "counts",
      "simulate",
      "tally",
      "fit",
      "annotate",
    ]),
  );
  for (const name of [...names, "tally fisher"]) {
    expect((await succeed(...name.split(" "), "--help")).stdout).toMatch(
      new RegExp(`Examples?:\\n +discrete-fdr ${name}`),
    );
  }
});
