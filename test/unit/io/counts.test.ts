import { expect, test } from "vitest";
import { readCounts } from "../../../src/io/index.js";
import { failure, rowsOf, source } from "./support.js";

async function read(files, options?) {
  const matrix = await readCounts(
    Object.entries(files).map(([name, text]) => source(text, name)),
    options,
  );
  return {
    ...matrix,
    counts: matrix.counts.map((column) => [...column]),
    warnings: matrix.warnings.map(({ code }) => code),
  };
}

const STAR_TOP = ["unmapped", "multimapping", "noFeature", "ambiguous"].map((name) => `N_${name}\t9\t9\t9\n`).join("");
const HTSEQ_END = "__no_feature\t70\n__ambiguous\t8\n__too_low_aQual\t0\n__not_aligned\t0\n__alignment_not_unique\t4\n";

test("a plain matrix gives a column a sample, and a table for the writer", async () => {
  const matrix = await read({ m: "gene,symbol,wt,ko\ng1,A,1,2\ng2,B,3,NA\n" });
  expect(matrix).toMatchObject({
    genes: ["g1", "g2"],
    samples: ["wt", "ko"],
    counts: [
      [1, 3],
      [2, Number.NaN],
    ],
    formats: ["matrix"],
  });
  expect([matrix.table.columns, ...(await rowsOf(matrix.table))]).toEqual([
    ["gene", "wt", "ko"],
    ["g1", "1", "2"],
    ["g2", "3", "NA"],
  ]);
});

test("numeric gene identifiers are not a sample", async () => {
  for (const header of ["GeneID\tu\tv", "u\tv", "\tu\tv"]) {
    expect(await read({ m: `${header}\n7157\t1\t2\n672\t3\t4\n` })).toMatchObject({
      genes: ["7157", "672"],
      samples: ["u", "v"],
    });
  }
  expect(await read({ u: "7157\t1\n672\t3\n", v: "672\t4\n7157\t2\n" })).toMatchObject({
    counts: [
      [1, 3],
      [2, 4],
    ],
  });
});

test("samples can be chosen", async () => {
  expect(await read({ m: "gene,u,v,w\ng,1,2,3\n" }, { columns: ["w", 2] })).toMatchObject({
    genes: ["g"],
    counts: [[3], [1]],
  });
});

test("featureCounts loses its annotation, and its samples their folders", async () => {
  const header = "Geneid\tChr\tStart\tEnd\tStrand\tLength\tgene_name\tbam/u.bam\tbam/v.bam";
  const text = `# Program:featureCounts v2.0.6; Command:"featureCounts" "-a"\n${header}\ng1\t1;1\t5;90\t50;99\t+;+\t56\tA\t1\t2\ng2\t2\t5\t9\t-\t5\tB\t3\t4\n`;
  expect(await read({ f: text })).toMatchObject({
    formats: ["featurecounts"],
    samples: ["u", "v"],
    counts: [
      [1, 3],
      [2, 4],
    ],
  });
  expect((await read({ f: text.replace("bam/v.bam", "other/u.bam") })).samples).toEqual(["bam/u.bam", "other/u.bam"]);
  expect(await failure(() => read({ f: "Status\tu.bam\nAssigned\t5\nUnassigned_Unmapped\t0\n" }))).toMatch(
    /^no-counts: f is featureCounts' summary/,
  );
});

test("HTSeq-count files are joined by gene, without their summary rows", async () => {
  const matrix = await read({
    "out/u.htseq.txt": `g1\t1\ng2\t3\n${HTSEQ_END}`,
    "v.counts": `gene\tcount\ng2\t4\ng1\t2\n${HTSEQ_END}`,
  });
  expect(matrix).toMatchObject({
    genes: ["g1", "g2"],
    samples: ["u", "v"],
    counts: [
      [1, 3],
      [2, 4],
    ],
    formats: ["htseq", "htseq"],
    warnings: [],
  });
});

test("STAR's column follows the strand, and a stranded library is pointed out", async () => {
  const files = { "u.ReadsPerGene.out.tab": `${STAR_TOP}g1\t900\t3\t897\n`, "v.tab": `${STAR_TOP}g1\t30\t20\t10\n` };
  expect(await read(files)).toMatchObject({
    genes: ["g1"],
    samples: ["u", "v"],
    counts: [[900], [30]],
    warnings: ["stranded-library"],
  });
  expect(await read(files, { strand: "reverse" })).toMatchObject({ counts: [[897], [10]], warnings: [] });
  expect((await read(files, { strand: "forward" })).counts).toEqual([[3], [20]]);
  expect(await failure(() => read(files, { strand: "yes" }))).toMatch(/^invalid-option/);
});

test("estimated counts get a message that offers --round, which rounds as R does", async () => {
  const files = {
    "quant.sf":
      "Name\tLength\tEffectiveLength\tTPM\tNumReads\nt1\t90\t40.5\t0\t0.000\nt2\t90\t40.5\t7.1\t2.500\nt3\t90\t40.5\t9\t3.501\n",
  };
  expect(await failure(() => read(files))).toMatch(
    /^invalid-count: quant.sf, line 3, column 5 \(NumReads\), is "2.500".*--round/,
  );
  expect((await read(files, { round: true })).counts).toEqual([[0, 2, 4]]);
  expect(await failure(() => read({ m: "gene,u,v\ng,1,-2\n" }))).not.toMatch(/--round/);
});

test("genes that cannot be joined are reported", async () => {
  expect(await read({ u: "g1\t1\ng2\t3\n", v: "g2\t4\n" })).toMatchObject({
    counts: [
      [1, 3],
      [Number.NaN, 4],
    ],
    warnings: ["missing-genes"],
  });
  expect(await failure(() => read({ u: "g1\t1\n", v: "h1\t4\n" }))).toMatch(/^no-common-genes: v .*"h1".*"g1"/);
  expect(await failure(() => read({ u: "g1\t1\ng1\t2\n", v: "g1\t4\n" }))).toMatch(
    /^duplicate-gene: u lists the gene "g1" twice/,
  );
  expect(await failure(() => read({ u: "\t1\n\t2\n", v: "g1\t4\n" }))).toMatch(
    /^no-common-genes: u has no column of genes/,
  );
  expect((await read({ m: "gene,u,v\ng,1,2\ng,3,4\n" })).warnings).toEqual(["repeated-genes"]);
});
