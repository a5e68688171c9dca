import { describe, expect, test } from "vitest";
import { sourceFromText } from "../../../src/io/index.js";
import { joinSamples } from "../../../src/io/sites/join-sites.js";
import { sampleInTable, samplesInTable } from "../../../src/io/sites/table-samples.js";
import { inlineRun } from "../../../src/pipeline/open.js";
import { columnsOf, command, scratchFolder, succeed, summaryOf, tsv } from "../../support/cli.js";

const tabs = (text) => text.replaceAll(" ", "\t");
const VCF = "##fileformat=VCFv4.2\n#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT";

/** The first cells of each row of the output. */
async function sites(texts, flags = [], width = 7) {
  const folder = scratchFolder();
  const files = texts.map((text, i) => folder.write(`f${i}.txt`, tabs(text)));
  const lines = (await succeed("proportions", ...files, ...flags)).stdout.trimEnd().split("\n");
  return lines.slice(1).map((line) => line.split("\t").slice(0, width).join(" "));
}

describe("a file for each sample", () => {
  const bsmap = "chr pos strand context C_count CT_count ratio CI\n";
  const modbam = (start, name, score, reads, percent) =>
    `c ${start} ${start + 1} ${name} ${score} + 0 0 0,0,0 ${reads} ${percent}\n`;
  test.each([
    ["dnmtools", "c 9 + CpGx 0.75 4\nc 20 - CXG 0 3\n", [], ["c 10 + CG . 3 1", "c 21 - CHG . 0 3"]],
    ["gemBS", "Contig Pos0 Pos1 Ref s:Meth s:non_conv s:conv\nc 9 10 G 0.9 3 1\n", [], ["c 10 - . . 3 1"]],
    ["wgbstools", "c 9 11 3 4\n", ["--format", "wgbstools"], ["c 10 . CG . 3 1"]],
    [
      "ASEReadCounter",
      "contig position variantID refAllele altAllele refCount altCount\nc 10 . A G 3 1\n",
      [],
      ["c 10 . . A/G 3 1"],
    ],
    ["VCF", `${VCF} s\nc 10 . A G 9 . . AD 3,1\n`, [], ["c 10 . . A/G 3 1"]],
    ["BISCUIT's -c", "c 9 10 75 3 1\n", ["--format", "biscuit"], ["c 10 . . . 3 1"]],
    ["BISCUIT's mergecg -c", "c 9 11 75 3 1 C:1:3,G:0:1\n", ["--merge-strands"], ["c 10 . . . 3 1"]],
    ["BISCUIT, merged", "c 9 11 0.75 4\n", ["--merge-strands"], ["c 10 . . . 3 1"]],
    [
      "BISCUIT's NOMe",
      "c 9 10 C HCG CG AACGT 0.5 2\nc 10 11 G HCG CG AACGT 1.0 2\n",
      ["--merge-strands"],
      ["c 10 . HCG . 3 1"],
    ],
    [
      "BSMAP's bases",
      `${bsmap}c 11 - CG 3 4 0 0\nc 21 - CAT 1 2 0 0\n`,
      ["--merge-strands"],
      ["c 10 . CG . 3 1", "c 21 - CHH . 1 1"],
    ],
    [
      "BSMAP's five",
      `${bsmap}c 11 - ACGTT 3 4 0.7 0\nc 21 - CTGCG 1 2 0.5 0\n`,
      ["--merge-strands"],
      ["c 10 . CG . 3 1", "c 21 - CHG . 1 1"],
    ],
    ["modbam2bed's modC", modbam(9, "modC", 200, 20, 75), [], ["c 10 + . C 3 1"]],
    [
      "modbam2bed, mostly uncovered",
      modbam(9, "5mC", 200, 20, 75) + modbam(19, "5mC", 0, 0, "nan").repeat(2),
      [],
      ["c 10 + . m 3 1"],
    ],
  ])("%s", async (_, text, flags, expected) => expect(await sites([text, text], flags)).toEqual(expected));

  test.each([
    ["c 9 11 3 4\n", [], /--format wgbstools/],
    [
      "chr start end strand coverage numCs numTs\nc 5 5 * 4 3 1\n",
      ["--merge-strands"],
      /does not record a site's strand/,
    ],
    ["c 5 A 3:1:0:0:0:0\n", [], /Put them all in one file/],
    [`${VCF} s t\nc 10 . A G 9 . . AD 3,1 2,2\n`, [], /holds 2 samples/],
    [`${VCF} s\nc 10 . A G 9 . . GT 0/1\n`, [], /without each sample's reads/],
    [`${VCF} s\nc 10 . A G 9 . . RD:AD 3:1\n`, [], /without each sample's reads/],
  ])("refuses %j", (text, flags, message) => expect(sites([text, text], flags)).rejects.toThrow(message));

  test.each([
    ["tiles-as-sites", "chr start end strand coverage numCs numTs\nc 1 1000 * 4 3 1\n", "c 1 1 75 3 1\n"],
    ["unmatched-strands", "c 5 + 3 1 CG CGA\nc 5 - 0 1 CG CGA\nc 9 + 3 1 CG CGA\n", "c 5 5 75 3 1\nc 9 9 75 3 1\n"],
  ])("warns of %s", async (code, ...texts) => {
    const folder = scratchFolder();
    const { warnings } = await summaryOf("methylation", ...texts.map((text, i) => folder.write(`f${i}`, tabs(text))));
    expect(warnings.map((own) => own.code)).toContain(code);
  });
});

describe("one table with all samples", () => {
  test.each([
    ["methylKit's, without a header", "c 10 10 + 4 3 1 9 2 7\nc 20 20 + NA NA NA 9 2 7\n", ["c 10 + . . 3 1 2 7"]],
    ["radmeth's", "a b\nc:9:+:CpG 4 3 9 2\n", ["c 10 + CG . 3 1 2 7"]],
    ["radmeth's, with a name for each column", "a_R a_M b_R b_M\nc:9:+:CpG 4 3 9 2\n", ["c 10 + CG . 3 1 2 7"]],
    [
      "sync",
      "c 10 A 1:0:1:3:50:0 7:0:0:2:0:50\nc 11 A 0:4:0:0:0:0 0:5:0:0:0:0\nc 12 A .:.:.:.:.:. 1:2:0:0:0:0\n",
      ["c 10 . . A/G 1 3 7 2", "c 11 . . T/. 4 0 5 0"],
    ],
    [
      "VCF",
      `${VCF} 1 2\nc 10 . A G,T 9 . . GT:AD 0/1:3,1,2 0/1:2,.,7\nc 10 . A AT 9 . . AD:DP 5,6:11 7,8\nc 20 . A G 9 . . GT:AD ./. 0/1:1,1\nc 30 . A G 9 . . GT 0/1 0/1\n`,
      ["c 10 . . ins1 5 6 7 8", "c 10 . . multiallelic 3 3 2 7"],
    ],
  ])("%s", async (_, text, expected) => expect(await sites([text], [], 9)).toEqual(expected));

  test("gives the results of a file for each sample, over many blocks and in any order", async () => {
    const folder = scratchFolder();
    const countsOf = (site, sample) => [(site * (sample + 3)) % 11, (site + sample) % 7];
    const rows = Array.from({ length: 30_000 }, (_, i) => [`c${i % 3}`, 1 + ((i * 7919) % 30_011), i]);
    const samples = [0, 1, 2, 3];
    const cells = (site, own) =>
      own
        .flatMap((sample) => countsOf(site, sample))
        .flatMap((x, j, all) => (j % 2 ? [] : [x + all[j + 1], x, all[j + 1]]));
    const table = (own) =>
      tsv(rows.map(([chr, position, site]) => [chr, position, position, "+", ...cells(site, own)]));
    const outputOf = async (...files) => (await succeed("methylation", ...files, "--design", "a,b,a,b")).stdout;
    const apart = await outputOf(...samples.map((sample) => folder.write(`s${sample}`, table([sample]))));
    expect(columnsOf(apart).p.length).toBeGreaterThan(29_000);
    expect((await outputOf(folder.write("all", table(samples)))) === apart).toBe(true);
  });

  test("samples are listed, and picked by name", async () => {
    const source = sourceFromText(tabs(`${VCF} x y z\nc 10 . A G 9 . . AD 1,2 3,4 5,6\n`));
    expect(await samplesInTable(source)).toEqual(["x", "y", "z"]);
    expect(await samplesInTable(sourceFromText("c 5 A 3:1:0:0:0:0 3:1:0:0:0:0\n"))).toBe(2);
    expect(await samplesInTable(sourceFromText("c 5 5 75 3 1\n"))).toBeUndefined();
    const join = (...names) =>
      joinSamples(
        names.map((name) => ({ name, sources: [sampleInTable(source, name)] })),
        [[0, 1]],
        {},
        inlineRun(),
      );
    const [{ columns, preview }] = await join("z", "x");
    expect([columns.slice(4).join(), preview[0].slice(4).join()]).toEqual([
      "alleles,ref_z,alt_z,ref_x,alt_x",
      "A/G,5,6,1,2",
    ]);
    await expect(join("z", "w")).rejects.toThrow(/has no sample "w"/);
  });
});

describe("other tools' columns", () => {
  const run = (name, text, ...flags) => command(name, scratchFolder().write("t.txt", tabs(text)), ...flags);

  test("a VCF's quality is no count", async () => {
    expect((await run("binomial", `${VCF} s\nc 10 . A G 9 . . AD 3,1\n`)).stderr).toMatch(/is a VCF/);
  });

  test.each([
    ["ID NEG_LOG10_UNADJ NEG_LOG10_GC\nv 0.5 0.4\n", [], 10 ** -0.5],
    ["ID NEG_LOG10_UNADJ NEG_LOG10_GC\nv 0.5 0.4\n", ["--column", "NEG_LOG10_GC"], 10 ** -0.4],
    ["ID O(HET_A1) MIDP\nv 0.5 0.25\n", [], 0.25],
  ])("PLINK's %j %j", async (text, flags, p) => {
    const { stdout } = await run("adjust", text, "--method", "bh", ...flags);
    expect(Number(columnsOf(stdout).p_adjusted[0])).toBeCloseTo(p, 12);
  });

  test("PLINK's genotypes with commas", async () => {
    const pOf = async (text) => columnsOf((await run("hardy-weinberg", text)).stdout).p;
    expect(await pOf("ID GCOUNTS\nv 105,85,10\nw 1,0,1\n")).toEqual(
      await pOf("ID hom1 het hom2\nv 105 85 10\nw 1 0 1\n"),
    );
  });

  test("BED output has no quoting", async () => {
    const folder = scratchFolder();
    const files = ["c 5 5 100 30 0\n", "c 5 5 0 0 30\n", 'c 0 9 5"UTR\n'].map((text, i) =>
      folder.write(`f${i}`, tabs(text)),
    );
    await succeed("methylation", files[0], files[1], "--regions", files[2], "--bed", folder.path("out.bed"));
    expect(folder.read("out.bed")).toBe(tabs('c 0 9 5"UTR:hypo 1000 .\n'));
  });
});
