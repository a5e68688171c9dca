import { expect, test, vi } from "vitest";
import { labelsOf, withoutUnpaired } from "../../../src/core/design/design.js";
import { SampleBlock } from "../../../src/core/design/sample-block.js";
import { countsOfColumns } from "../../../src/core/design/sample-columns.js";
import { STATISTICS } from "../../../src/core/design/statistic.js";
import { core } from "../../../src/core/wasm/generated/core.js";
import { designOf } from "../../../src/pipeline/analyses/design.js";
import { joinContrasts } from "../../../src/pipeline/analyses/methylation/open.js";
import { inlineRun } from "../../../src/pipeline/index.js";
import { rowsOf, source, tsv } from "../io/support.js";

const labelled = (groups, compared = ["A", "B"]) => ({
  samples: [...groups].map((group, i) => ({ name: `s${i}`, group })),
  groups: compared,
});

test("one loaded block serves two labellings", () => {
  const samples = [1, 2, 4, 8].map((x) => ({ x: [x, 0], n: [10, x] }));
  const counts = countsOfColumns(labelled("AABB"), samples);
  const load = vi.spyOn(counts, "load");
  const tables = core.run((workspace) => {
    const block = new SampleBlock(workspace, counts);
    return ["AABB", "BA-A"].map((groups) => {
      const labels = labelsOf(labelled(groups));
      const { columns } = STATISTICS.pooled.compute(block.label(labels), { counts, labels, settings: {} });
      return [0, 1].map((row) => [0, 1, 2, 3].map((cell) => columns.view()[cell * block.stride + row]).join(" "));
    });
  });
  expect(load).toHaveBeenCalledTimes(1);
  expect(tables).toEqual([
    ["3 17 12 8", "0 3 0 12"],
    ["10 10 1 9", "0 10 0 1"],
  ]);
});

test("three groups are read and joined once for two contrasts", async () => {
  const positions = { A: [1, 2, 3], B: [1, 2], C: [2, 3, 4] };
  const lists = Object.entries(positions).map(([name, own], i) => [
    source(tsv(own.map((at) => ["chr1", at, at, 100, 10 * i + at, 0])), name),
  ]);
  const run = inlineRun();
  const call = vi.spyOn(run.workers[0], "call");
  const designs = ["B", "C"].map((versus) => labelled("ABC", ["A", versus]));
  const [first, second] = await joinContrasts({ job: "methylation" }, designs, lists, run);
  expect(call.mock.calls.map(([operation]) => operation)).toEqual([
    "parseSites",
    "parseSites",
    "parseSites",
    "joinRange",
  ]);
  const cells = async ({ sites }) => (await rowsOf(sites)).map((row) => [row[1], row[5], row[7]].join(" "));
  expect(await cells(first)).toEqual(["1 1 11", "2 2 12"]);
  expect(await cells(second)).toEqual(["2 2 22", "3 3 23"]);
  expect(second.sites.columns.slice(5)).toEqual([
    "methylated_s0",
    "unmethylated_s0",
    "methylated_s2",
    "unmethylated_s2",
  ]);
  expect([first, second].map(({ sites }) => sites.account().sides.map(({ unmatched }) => unmatched))).toEqual([
    [1, 0],
    [1, 1],
  ]);
});

test("samples without a partner in their stratum take no part", () => {
  const { design, warnings } = withoutUnpaired(designOf({ design: [..."AAABBB"], strata: [..."abcabd"] }));
  expect([...labelsOf(design).groups]).toEqual([0, 0, -1, 1, 1, -1]);
  expect(warnings[0].message).toMatch(/A_3 \(c\), B_3 \(d\)/);
});
