// Regions are the command's, so this table needs a build.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { plantedRegions } from "../../src/simulate/example-study.js";
import { type Simulation, simulate } from "../../src/simulate/index.js";
import { coverageLines, fileColumns, namedSamples } from "../../src/simulate/text.js";
import { table } from "../reproduce/markdown.js";
import { askPeer, cells, type Outcome, type Plan } from "./runs.js";

const RUNS = 20;
const CLI = join(import.meta.dirname, "../../dist/cli.js");

const bedRows = (text: string): string[][] =>
  text
    .split("\n")
    .filter(Boolean)
    .map((line) => line.split("\t"));

const touches =
  (others: string[][]) =>
  ([chromosome, start, end]: string[]): boolean =>
    others.some(
      (other) => other[0] === chromosome && Number(other[1]) < Number(end) && Number(start) < Number(other[2]),
    );

/** Those of tiles, of runs of discovered sites, of relabelled tiles, and of the search. */
function ourRegions(simulation: Simulation<"regions">): string[][][] {
  const folder = mkdtempSync(join(tmpdir(), "regions-"));
  try {
    const files = namedSamples(simulation).map(([name, counts]) => {
      writeFileSync(join(folder, name), coverageLines(simulation.sites, counts));
      return name;
    });
    return [
      "adbh-down --tiles 1000 --bed",
      "adbh-down --dmr",
      "relabel --tiles 1000 --bed",
      "relabel --find-regions --bed",
    ].map((flags) => {
      const args = [
        "methylation",
        ...files,
        "--design",
        "A,A,A,B,B,B",
        "--only-discoveries",
        "--method",
        ...flags.split(" "),
        "found.bed",
      ];
      execFileSync(process.execPath, [CLI, ...args], { cwd: folder, stdio: "ignore" });
      return bedRows(readFileSync(join(folder, "found.bed"), "utf8"));
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** A region is false if it touches no planted one, and a planted one is found if any touches it. */
function outcomes(count: number, seed: number, withPeer: boolean): (Outcome | undefined)[] {
  const simulation = simulate("regions", { planted: count, seed });
  const planted = bedRows(plantedRegions(simulation.sites, simulation.isNull));
  const peer = withPeer ? askPeer("regions", fileColumns(simulation)).rows : undefined;
  const [tiles, runs, ...relabelled] = ourRegions(simulation);
  return [tiles, runs, peer, ...relabelled].map(
    (found) =>
      found && {
        falseDiscoveryProportion: (found.length - found.filter(touches(planted)).length) / Math.max(1, found.length),
        power: planted.filter(touches(found)).length / planted.length,
      },
  );
}

export const regionTable = ({ seed, peerRuns }: Plan): string =>
  table(
    ["Planted", "Summed tiles", "`--dmr`", "DSS, smoothed", "Relabelled tiles", "Found regions"],
    [150, 20, 0].map((count) => [
      count || "none",
      ...cells(Array.from({ length: RUNS }, (_, run) => outcomes(count, seed + run, run < peerRuns))),
    ]),
  );
