import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { scratchFolder, succeed, tsv } from "../../support/cli.js";
import {
  askedAfter,
  choose,
  directionsOn,
  downloaded,
  drop,
  expectReproduced,
  offer,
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
  const names = ["A1", "A2", "A3", "B1", "B2", "B3"];
  return names.map((name) =>
    folder.write(`${name.replace("A", "wt").replace("B", "ko")}.cov`, folder.read(`${name}.cov`)),
  );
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
      "#files",
      [1, 2, 4, 5].map((i) => files[i]),
    ),
  );
  expect(await page.textContent("#command")).toContain(
    "wt1.cov wt2.cov wt3.cov ko1.cov ko2.cov ko3.cov --design wt,wt,wt,ko,ko,ko --method relabel",
  );
  expect(await page.textContent("#facts")).toMatch(/ρ₀0\.0\d/);
  expect(await page.locator("#samples tbody tr").count()).toBe(6);
  expect((await viewsOn(page)).slice(0, 4)).toEqual(["volcano", "genome", "sample-values", "components-1"]);
  await expectReproduced(page, folder);

  await unfold(page);
  await page.fill("#field-minDifference", "0.3");
  const [table, bed] = ["selected.csv", "hits.bed"].map(folder.path);
  const flags = ["--design", "wt,wt,wt,ko,ko,ko", "--method", "relabel", "--min-difference", 0.3, "--only-discoveries"];
  await succeed("methylation", ...files, ...flags, "-o", table, "--bed", bed);
  for (const [button, name] of [
    ["selected-csv", "selected.csv"],
    ["discoveries-bed", "hits.bed"],
  ]) {
    const [ours, theirs] = [String(await downloaded(page, `#download-${button}`)), folder.read(name)];
    expect(ours.replace(/^chr,.*/, "")).toBe(theirs.replace(/^chr,.*/, ""));
  }
  expect(await page.textContent("#file-warnings")).toContain("no FDR of its own");
  await page.fill("#field-minDifference", "1");
  await sentenceAfter(page, () => page.click("#download-runs-bed"));
  expect(await page.textContent("#file-warnings")).toContain("runs.bed was not written");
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

  await askedAfter(page, () => page.click('[aria-label="Remove genes.bed"]'));
  await page.fill("#field-tiles", "1000");
  await unfold(page);
  await page.fill("#field-rho", "0.03");
  expect(await run(page)).toMatch(/among [\d,]+ regions/);
  expect(await page.textContent("#command")).toMatch(/--rho 0.03.* --tiles 1000/);
  await expectReproduced(page, folder);
});

test("a study's report and the page lead with the found regions, drawn with their samples and genes", async () => {
  const folder = scratchFolder();
  await succeed("study", "--example", "-o", folder.path("results"));
  const { regions, sites } = JSON.parse(folder.read("results/summary.json"));
  const page = await open();
  const inputs = readdirSync(folder.path("results/example")).filter((name) => !name.includes("planted"));
  expect(
    await offer(
      page,
      inputs.map((name) => folder.path(`results/example/${name}`)),
    ),
  ).toContain("pairs or batches");
  await page.check('[id="field-within:donor"]');
  await page.check("#field-findRegions");
  await run(page);
  const report = await open(folder.path("results/report.html"));
  expect(await report.textContent("#facts")).toContain(
    `Single sites${sites.discoveries.toLocaleString("en")} discoveries`,
  );
  for (const shown of [page, report]) {
    expect(await shown.textContent("#result-sentence")).toMatch(
      new RegExp(`^${regions.discoveries} discoveries among .* regions`),
    );
    const [chromosome, start, end, gene] = (await tableOn(shown))[3];
    await shown.click("#rows tbody tr:nth-child(4)");
    await shown.waitForSelector(`#detail h3:text("${gene}, ${chromosome}:${start}-${end}")`);
    expect((await viewsOn(shown)).slice(0, 5)).toEqual(["locus", "volcano", "genome", "components-1", "components-2"]);
    expect(await shown.textContent("#view-components-2 h3")).toBe("The samples, by donor");
    const tracks = await shown.locator('#view-locus [aria-label="line"]').first().locator("path").count();
    expect(tracks).toBe(await shown.locator("#samples tbody tr").count());
    expect(String(await downloaded(shown, "#save-locus"))).toContain(`Position on ${chromosome}`);
  }

  await expect(sentenceAfter(page, () => page.selectOption("#field-method", "bh"))).rejects.toThrow(
    "“Find regions” needs",
  );
  expect(await sentenceAfter(page, () => page.selectOption("#field-method", "relabel"))).toMatch(
    `${regions.discoveries} disc`,
  );
});
