import { expect, test } from "vitest";
import { countColumns, describeTable, findColumn, labelColumns, pColumn } from "../../../src/io/index.js";
import { failure, open } from "./support.js";

const ASE =
  "contig,position,variantID,refAllele,altAllele,refCount,altCount,totalCount\n7,1200,.,A,C,9,4,13\n7,1900,.,G,T,2,8,10\n";
const PLINK =
  " CHR  SNP   BP  A1  CHISQ      P \n   2  rs1  500   A    1.2  0.273 \n  10  rs2  900   G     NA     NA \n";
const plink2 = (p) => `#CHROM\tPOS\tID\tA1\tBETA\t${p}\n2\t500\trs1\tA\t0.3\t0.5\nX\t900\trs2\tG\tNA\tNA\n`;
const ssf = (p) =>
  `chromosome\tbase_pair_location\teffect_allele\tbeta\t${p}\trsid\n2\t500\tA\t0.3\t0.5\trs1\n2\t900\tG\t#NA\t#NA\trs2\n`;

test("a column is found by its name in any case, or by its number", async () => {
  const table = await open("id,Ref,alt,ALT,2\ng,1,2,3,4\n");
  expect(["ref", "alt", "ALT", 2, "3", "2"].map((choice) => findColumn(table, choice))).toEqual([1, 2, 3, 1, 2, 4]);
  expect(await failure(() => findColumn(table, "Alt"))).toMatch(/^ambiguous-columns: .*3 "alt", 4 "ALT"/);
  for (const choice of ["x", 0, 6, 1.5])
    expect(await failure(() => findColumn(table, choice))).toMatch(/^unknown-column: t.txt .*2 "Ref"/);
});

test.each([
  ["a, b, c and d in any order", "D,n,C,B,A\n1,2,3,4,5\n", "fisher", [4, 3, 2, 0]],
  [
    "four columns of counts beside names, positions and fractions",
    "id,chr,pos,m1,u1,m2,u2,f\ng,1,5,1,2,3,4,0.5\n",
    "fisher",
    [3, 4, 5, 6],
  ],
  ["four columns without a header", "1 2 3 4\n5 6 7 8\n", "fisher", [0, 1, 2, 3]],
  ["two columns beside the index of pandas", ",wt,ko\n0,5,6\n1,7,8\n", "binomial", [1, 2]],
  ["x and y beside others", "id,x,y,is_null\n1,5,6,1\n", "versus-rest", [1, 2]],
  ["GATK ASEReadCounter", ASE, "binomial", [5, 6]],
])("the counts are found by themselves in %s", async (_, text, test, columns) => {
  expect(countColumns(await open(text), test)).toEqual(columns);
});

test("counts that leave a doubt must be chosen", async () => {
  for (const text of ["u,v,w\n1,2,3\n", "u,v,w\n1,NA,3\n", "id,x,n\ng,1,2\n", "x,x,y\n1,2,3\n", "id,u\ng,1\n"]) {
    expect(await failure(async () => countColumns(await open(text), "binomial"))).toMatch(
      /^ambiguous-columns: .*t.txt/,
    );
  }
  const table = await open("u,v,w\n1,2,3\n");
  expect(countColumns(table, "binomial", ["W", 1])).toEqual([2, 0]);
  for (const choices of [["u"], ["u", 1]])
    expect(await failure(() => countColumns(table, "binomial", choices))).toMatch(/^invalid-option/);
});

test.each([
  ["PLINK 1", PLINK, 5, "p"],
  ["PLINK 2", plink2("P"), 5, "p"],
  ["PLINK 2 with NEG_LOG10_P", plink2("NEG_LOG10_P"), 5, "-log10"],
  ["PLINK 2 with LOG10_P", plink2("LOG10_P"), 5, "-log10"],
  ["GWAS-SSF", ssf("p_value"), 4, "p"],
  ["GWAS-SSF with logarithms", ssf("neg_log_10_p_value"), 4, "-log10"],
  ["a table of true logarithms", "id,log10_p\ng,0\nh,-2\n", 1, "log10"],
  ["limma's table", "gene,P.Value,adj.P.Val\ng,0.1,0.2\n", 1, "p"],
  ["the only fractions", "g 12 0.5\nh 7 0.25\n", 2, "p"],
])("the p-values are found in %s", async (_, text, index, scale) => {
  expect(pColumn(await open(text))).toEqual({ index, scale });
});

test("p-values that leave a doubt must be chosen", async () => {
  for (const text of ["u,v\n0.1,0.2\n", "p,pval\n0.1,0.2\n"]) {
    expect(await failure(async () => pColumn(await open(text)))).toMatch(/^ambiguous-columns: .*--column/);
  }
  expect(pColumn(await open("u,v\n0.1,0.2\n"), "v", "-log10")).toEqual({ index: 1, scale: "-log10" });
});

test("names and places are found for plots", async () => {
  expect(labelColumns(await open(PLINK))).toEqual({ name: 1, chromosome: 0, position: 2 });
  expect(labelColumns(await open(ASE))).toEqual({ chromosome: 0, position: 1 });
  expect(labelColumns(await open("a,b,drug\n1,2,u\n3,4,v\n"))).toEqual({ name: 2 });
  expect(labelColumns(await open("a,b\n1,2\n"))).toEqual({});
});

test.each([
  ["id,a,b,c,d,p\ng,1,2,3,4,0.5\n", "fisher", "table"],
  ["gene,wt,ko\ng,1,2\n", "binomial", "table"],
  [ASE, "binomial", "asereadcounter"],
  [PLINK, "p-values", "plink"],
  [ssf("p_value"), "p-values", "gwas-ssf"],
  ["0.5\n0.25\n", "p-values", "table"],
  ["g1\t0\ng2\t1\ng3\t0\n", "sample-counts", "htseq"],
  ["N_unmapped\t1\t1\t1\ng\t3\t1\t2\n", "sample-counts", "star"],
  ["gene,s1,s2,s3,s4,s5,s6\ng,1,2,3,4,5,6\n", "count-matrix", "matrix"],
  ["Geneid,Chr,Start,End,Strand,Length,u.bam,v.bam\ng,1,2,3,+,2,5,6\n", "count-matrix", "featurecounts"],
  ["chr1\t5\t5\t25\t1\t3\n", "methylation", "bismark-cov"],
  ["id,note\ng,none\n", "unknown", "table"],
])("%j is described as %s in the format %s", async (text, kind, format) => {
  expect(describeTable(await open(text))).toMatchObject({ kind, format });
});
