import { expect, test } from "vitest";
import { scratchFolder, succeed, tsv } from "../../support/cli.js";
import {
  choose,
  directionsOn,
  downloaded,
  drop,
  expectReproduced,
  run,
  sentenceAfter,
  tableOn,
  unfold,
  useBrowser,
  viewsOn,
} from "../../support/page.js";

const open = useBrowser();

async function sampleFiles(folder) {
  await succeed("simulate", "replicates", "--rows", 3000, "--sample-files", folder.path("{}.cov"));
  return ["A1", "A2", "A3", "B1", "B2", "B3"].map((name) => folder.path(`${name}.cov`));
}

test("two samples may be dropped one after the other, and a mutant that lost methylation is said to", async () => {
  const folder = scratchFolder();
  const calls = (level) =>
    tsv(
      Array.from({ length: 500 }, (_, i) => [
        "chr1",
        i + 1,
        i + 1,
        ...(i < 40 ? [level, level / 5, 20 - level / 5] : [50, 10, 10]),
      ]),
    );
  const [mutant, wild] = [folder.write("mutant.cov", calls(5)), folder.write("wild-type.cov", calls(90))];
  const page = await open();
  await drop(page, [mutant]);
  await page.getByText("This is one sample").waitFor();
  expect(await sentenceAfter(page, () => drop(page, [wild]))).toContain("among 500 sites");
  await succeed("methylation", wild, mutant, "--report", folder.path("report.html"));
  for (const shown of [page, await open(folder.path("report.html"))]) {
    expect(await directionsOn(shown)).toEqual(["0 more methylated in mutant", "40 less methylated in mutant"]);
    await shown.fill("#search", "chr1:38-42");
    expect((await tableOn(shown)).map(([, position, change]) => `${position} ${change}`)).toEqual([
      ...[38, 39, 40].map((position) => `${position} less methylated`),
      "41 no",
      "42 no",
    ]);
  }
  await expectReproduced(page, folder);
});

test("replicates are added to named groups, and the samples are summarised and compared", async () => {
  const folder = scratchFolder();
  const files = await sampleFiles(folder);
  const page = await open();
  await choose(page, [files[0], files[3]]);
  await sentenceAfter(page, () =>
    page.setInputFiles(
      "#more-files",
      [1, 2, 4, 5].map((i) => files[i]),
    ),
  );
  expect(await page.textContent("#command")).toContain(
    "A1.cov A2.cov A3.cov B1.cov B2.cov B3.cov --design A,A,A,B,B,B",
  );
  expect(await page.textContent("#facts")).toMatch(/ρ₀0\.0\d/);
  expect(await page.locator("#samples tbody tr").count()).toBe(6);
  expect((await viewsOn(page)).slice(0, 3)).toEqual(["volcano", "genome", "histogram"]);
  await expectReproduced(page, folder);

  await unfold(page);
  await page.fill("#field-minDifference", "0.3");
  const [table, bed, runs] = ["selected.csv", "hits.bed", "runs.bed"].map(folder.path);
  const flags = ["--design", "A,A,A,B,B,B", "--method", "adbh-down", "--min-difference", 0.3, "--only-discoveries"];
  await succeed("methylation", ...files, ...flags, "-o", table, "--bed", bed, "--dmr", runs);
  for (const [button, name] of [
    ["selected-csv", "selected.csv"],
    ["discoveries-bed", "hits.bed"],
    ["runs-bed", "runs.bed"],
  ]) {
    expect(String(await downloaded(page, `#download-${button}`))).toBe(folder.read(name));
  }
  expect(await page.textContent("#file-warnings")).toContain("no FDR of its own");
});

test("a BED file among the samples gives the regions, and tiles take their place", async () => {
  const folder = scratchFolder();
  const files = await sampleFiles(folder);
  const [chromosome] = folder.read("A1.cov").split("\t");
  const bed = folder.write(
    "genes.bed",
    tsv([
      [chromosome, 0, 1e9, "everything"],
      [chromosome, 0, 5000, "start"],
    ]),
  );
  const page = await open();
  expect(await choose(page, [bed, ...files])).toContain("among 2 regions");
  await page.fill("#search", "every");
  expect((await tableOn(page)).map((cells) => cells.slice(0, 4))).toEqual([
    [chromosome, "0", "1000000000", "everything"],
  ]);
  await expectReproduced(page, folder);

  await page.setInputFiles("#field-regions", []);
  await page.fill("#field-tiles", "1000");
  await unfold(page);
  await page.fill("#field-rho", "0.03");
  expect(await run(page)).toMatch(/among [\d,]+ regions/);
  expect(await page.textContent("#command")).toMatch(/--rho 0.03.* --tiles 1000/);
  await expectReproduced(page, folder);
});
