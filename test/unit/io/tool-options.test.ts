// Made-up rows in the layouts that the tools' documented options give.
import { describe, expect, test } from "vitest";
import { describeTable, joinSites, pColumn, readCounts } from "../../../src/io/index.js";
import { failure, open, rowsOf, source, tsv } from "./support.js";

const lines = (...rows) => rows.map((row) => `${row.replaceAll(" ", "\t")}\n`).join("");

async function join(first, second = first, options?) {
  const table = await joinSites([source(first, "A")], [source(second, "B")], options);
  return { rows: (await rowsOf(table)).map((row) => row.join(" ")), warnings: table.warnings };
}

async function counts(text, options?) {
  const { genes, samples, counts, formats } = await readCounts([source(text, "s.tsv")], options);
  return { genes, samples, counts: counts.map((column) => [...column]), format: formats[0] };
}

describe("modkit", () => {
  const header = (coverage) =>
    `chrom chromStart chromEnd name score strand thickStart thickEnd color ${coverage} percent_modified count_modified count_canonical count_other_mod count_delete count_fail count_diff count_nocall`;
  const row = (coverage, strand = "+") => `c 4 5 m 10 ${strand} 4 5 255,0,0 ${coverage} 60.00 6 3 1 0 5 0 0`;

  test("--header and --combine-strands are read", async () => {
    expect((await join(lines(header("valid_coverage"), row(10, ".")))).rows).toEqual(["c 5 . . m 6 4 6 4"]);
  });

  test("the failed calls that --bedrmod adds to the coverage are not unmethylated", async () => {
    const text = `#fileformat=bedRModv2\n#organism=\n${lines(`#${header("coverage")}`, row(15))}`;
    expect((await join(text)).rows).toEqual(["c 5 + . m 6 4 6 4"]);
  });

  test("counts above the coverage are refused", async () => {
    expect(await failure(() => join(lines(row(9))))).toMatch(/^invalid-count: A, line 1, column 10, is "9"/);
  });
});

describe("MethylDackel", () => {
  const track = (what) => `track type="bedGraph" description="s ${what}"\n`;

  test("--mergeContext, --methylKit and --cytosine_report put a site at its first cytosine", async () => {
    const merged = track("CpG merged methylation levels") + lines("c 4 6 66 2 1");
    const kit = `${lines("chrBase chr base strand coverage freqC freqT")}c.5\tc\t5\tF\t3\t 66.67\t 33.33\n`;
    for (const other of [kit, lines("c 5 + 2 1 CG CGA")]) {
      expect(await join(merged, other)).toMatchObject({
        rows: ["c 5 + CG . 2 1 2 1"],
        warnings: [{ code: "merged-strands" }],
      });
    }
  });

  test("--counts and --logit are refused", async () => {
    for (const text of [
      track("CpG methylation counts") + lines("c 4 5 7"),
      track("CpG logit transformed methylation fractions") + lines("c 4 5 inf", "c 5 6 -0.693147"),
    ])
      expect(await failure(() => join(text))).toMatch(/^no-counts/);
  });
});

describe("Bismark", () => {
  const cytosines = Array.from({ length: 200 }, (_, i) => 10 + 7 * (i >> 1) + (i % 2));
  const report = (shift) => tsv(cytosines.map((at, i) => ["c", at + shift, "+-"[i % 2], 1, 3, "CG", "CGA"]));
  const coverage = tsv(cytosines.map((at) => ["c", at, at, 50, 2, 2]));

  test("a report written with --zero_based is noticed, and read when its format is given", async () => {
    for (const [sides, lower] of [
      [[report(-1), coverage], "A"],
      [[coverage, report(-1)], "B"],
    ]) {
      const { warnings } = await join(sides[0], sides[1]);
      expect(warnings[0].message).toMatch(
        new RegExp(`^${lower} seems to lie one base below .* 100 positions, but 200`),
      );
    }
    const right = await join(report(0), coverage);
    expect([right.rows.length, right.warnings]).toEqual([200, []]);
    expect(await join(report(-1), coverage, { format: ["bismark-report-zero", "bismark-cov"] })).toEqual(right);
  });

  test("--merge_CpG gives the same site with and without --zero_based", async () => {
    expect(await join(lines("c 10 11 25.000000 1 3"), lines("c 9 11 50.000000 2 2"))).toEqual({
      rows: ["c 10 . . . 1 3 2 2"],
      warnings: [],
    });
  });
});

describe("counts", () => {
  const expected = {
    counts: [
      [1, 3],
      [2, 4],
    ],
  };

  test.each([
    ["several samples", ["7157 1 2", "672 3 4", "__no_feature 9 9"]],
    ["--additional-attr", ["7157 TP53 1 1 2", "672 BRCA1 2 3 4", "__no_feature   9 9"]],
    ["--add-chromosome-info and --with-header", ["  u.bam v.bam", "7157 17 1 2", "672 X 3 4", "__no_feature  9 9"]],
  ])("HTSeq-count with %s keeps numeric genes and attributes out of the samples", async (_, rows) => {
    expect(await counts(lines(...rows))).toMatchObject({ ...expected, genes: ["7157", "672"], format: "htseq" });
  });

  test("featureCounts' --extraAttributes are no samples, even as numbers", async () => {
    const command = '# Program:featureCounts v2.0.6; Command:"featureCounts" "--extraAttributes" "gene_name,level"\n';
    const table = lines(
      "Geneid Chr Start End Strand Length gene_name level GC u.bam",
      "g 1 5 9 + 5 A 2 1 2",
      "h 1 5 9 + 5 B 1 3 4",
    );
    expect(await counts(command + table)).toMatchObject({ ...expected, samples: ["GC", "u"] });
  });

  test.each([
    ["Salmon", "Name Length EffectiveLength TPM NumReads", "t 900 750.25 7.5 12.75"],
    ["kallisto", "target_id length eff_length est_counts tpm", "t 900 750.25 12.75 7.5"],
    [
      "RSEM's genes",
      "gene_id transcript_id(s) length effective_length expected_count TPM FPKM",
      "t a,b 900.00 750.25 12.75 7.50 6.50",
    ],
    [
      "RSEM's isoforms",
      "transcript_id gene_id length effective_length expected_count TPM FPKM IsoPct",
      "t g 900 750.25 12.75 7.50 6.50 100.00",
    ],
  ])("the estimated counts of %s are one sample", async (_, header, row) => {
    expect(await counts(lines(header, row), { round: true })).toEqual({
      genes: ["t"],
      samples: ["s"],
      counts: [[13]],
      format: "estimates",
    });
  });

  test("the Genomic Data Commons' form of STAR's file follows the strand", async () => {
    const text = `# gene-model: GENCODE v36\n${lines(
      "gene_id gene_name gene_type unstranded stranded_first stranded_second tpm_unstranded fpkm_unstranded fpkm_uq_unstranded",
      ...["unmapped", "multimapping", "noFeature", "ambiguous"].map((name) => `N_${name}   9 9 9   `),
      "g A protein_coding 30 10 20 1.5000 1.2000 1.3000",
    )}`;
    for (const [strand, count] of Object.entries({ unstranded: 30, forward: 10, reverse: 20 }))
      expect(await counts(text, { strand })).toMatchObject({ genes: ["g"], counts: [[count]], format: "star" });
  });
});

test.each(["CHR SNP BP TEST P", "#CHROM ID POS TEST P"])(
  "PLINK's covariate rows under %s are adjusted with the variants' only on request",
  async (header) => {
    const table = await open(lines(header, "1 rs1 5 ADD 0.3", "1 rs1 5 AGE 1e-9", "1 rs2 8 ADD 0.6"));
    expect(describeTable(table).format).toBe("plink");
    expect(await failure(() => pColumn(table))).toMatch(/^mixed-tests: .*"ADD" and "AGE".*hide-covar.*--column P/);
    expect([pColumn(table, "P").index, table.warnings[0].code]).toEqual([4, "mixed-tests"]);
  },
);
