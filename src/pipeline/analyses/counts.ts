import {
  type CountMatrixOptions,
  type CountMatrixTests,
  countMatrixTest,
  DISPERSION_MODELS,
  NORMALIZATIONS,
  rankSumTest,
  type CountMatrix as Samples,
  type Tests,
} from "../../api/index.js";
import { DiscreteFdrError } from "../../core/errors.js";
import { STATISTIC_OPTIONS } from "../../core/laws/law.js";
import { countsPerMillion } from "../../core/matrix/fit-matrix.js";
import { rows } from "../../core/wasm/generated/rows.js";
import { output } from "../../core/wasm/workspace.js";
import { STRANDS } from "../../io/counts/formats.js";
import { type CountMatrix, type CountOptions, readCounts } from "../../io/index.js";
import { asStage } from "../decide.js";
import { checkpoint } from "../run.js";
import { rounded } from "../wording.js";
import type { Analysis, Notes, Settings } from "./analysis.js";
import { columnsOption } from "./columns.js";
import { DESIGN, type Group, groupsOf } from "./design.js";
import { checkTotals, type TotalSettings, totalFilter, totalOptions } from "./filter.js";

type CountsSettings = Settings &
  TotalSettings &
  CountOptions &
  CountMatrixOptions & { design?: string[]; test?: keyof typeof TESTS };

type GeneTests = Tests &
  Pick<CountMatrixTests, "librarySizes" | "normFactors" | "log2FoldChange" | "isApproximate"> &
  Partial<Pick<CountMatrixTests, "commonDispersion" | "phi" | "beta">>;

function rowSums(columns: Float64Array[]): Float64Array {
  const sums = new Float64Array(columns[0].length);
  for (const column of columns) rows.run((w) => w.call.addColumns(sums, column, sums.length, output(sums)));
  return sums;
}

/** Scaled libraries of unequal depth are not exchangeable, as thinned ones are. */
function rankGenes(samples: Samples, { normalize, seed, alternative, midP }: CountMatrixOptions): GeneTests {
  const { columns, ...sizes } = countsPerMillion(samples, { normalize, seed });
  const [first, second] = [columns.slice(0, samples.first.length), columns.slice(samples.first.length)];
  const tests = rankSumTest({ first, second }, { alternative, midP });
  const log2FoldChange = new Float64Array(tests.length);
  const share = first.length / columns.length;
  rows.run((w) => w.call.log2FoldChanges(rowSums(first), rowSums(second), tests.length, share, output(log2FoldChange)));
  return Object.assign(tests, sizes, { log2FoldChange, isApproximate: normalize !== "thin" });
}

const TESTS = { "negative-binomial": countMatrixTest, "rank-sum": rankGenes };
const DEFAULT_TEST = "negative-binomial";

function testMatrix(matrix: CountMatrix, groups: Group[], settings: CountsSettings): GeneTests {
  const { test = DEFAULT_TEST, normalize, dispersion, seed, alternative, midP } = settings;
  const [first, second] = groups.map(({ samples }) => samples.map((sample) => matrix.counts[sample]));
  const kept = totalFilter(settings)(rowSums(first), rowSums(second));
  const marked = new Float64Array(kept.length);
  rows.run((w) => w.call.missingWith(first[0], kept, kept.length, output(marked)));
  try {
    const options = { normalize, dispersion, seed, alternative, midP };
    return TESTS[test]({ first: first.with(0, marked), second }, options);
  } catch (error) {
    if (!(error instanceof DiscreteFdrError)) throw error;
    const message = error.message
      .replace(/\brow (\d+)/, (_, row) => `gene ${matrix.genes[row]}`)
      .replace(
        /\b(first|second)\[(\d+)\]/,
        (_, side, i) => matrix.samples[groups[side === "first" ? 0 : 1].samples[i]],
      );
    throw new DiscreteFdrError(error.code, message, error);
  }
}

function matrixNotes(matrix: CountMatrix, groups: Group[], tests: GeneTests): Notes {
  const { commonDispersion = Number.NaN, phi, beta } = tests;
  const samples = groups
    .flatMap(({ label, samples }) => samples.map((sample) => ({ name: matrix.samples[sample], group: label })))
    .map((sample, i) => ({ ...sample, librarySize: tests.librarySizes[i], normFactor: tests.normFactors[i] }));
  const lines = groups.map(
    ({ label, samples }) => `Group ${label}: ${samples.map((i) => matrix.samples[i]).join(", ")}`,
  );
  lines.push(`Normalisation factors: ${Array.from(tests.normFactors, rounded).join(", ")}`);
  if (!Number.isNaN(commonDispersion)) lines.push(`Common dispersion: ${rounded(commonDispersion)}`);
  return { lines, fields: { samples, commonDispersion, phi, beta }, warnings: matrix.warnings };
}

export const counts: Analysis<CountsSettings, Float64Array> = {
  title: "Gene counts in two groups",
  description: "differential expression between two groups, by the exact negative binomial or rank-sum test",
  reads: "genes",
  files: { "<files...>": "one count matrix, or one file a sample" },
  options: {
    design: { ...DESIGN, isRequired: true },
    test: {
      label: "Test",
      help: "ranks assume no model, but need about 8 samples a group",
      kind: "choice",
      choices: Object.keys(TESTS),
      fallback: DEFAULT_TEST,
    },
    columns: columnsOption(["samples"], "the samples of a matrix"),
    strand: { label: "Strand, for STAR", help: "the column of STAR files", kind: "choice", choices: STRANDS },
    round: { label: "Round counts", help: "round estimated counts to whole numbers", kind: "flag" },
    normalize: {
      label: "Normalisation",
      help: "how libraries are brought to one size",
      kind: "choice",
      choices: NORMALIZATIONS,
      fallback: "tmm",
    },
    dispersion: {
      label: "Dispersion",
      help: "negative-binomial: a model to fit, or the dispersion itself",
      kind: "number-or-name",
      choices: DISPERSION_MODELS,
      interval: "[0, Infinity)",
      fallback: "tagwise",
    },
    seed: { label: "Seed", help: "for thinning", kind: "count" },
    minGroupTotal: {
      label: "Least group total",
      help: "leave out genes with a lower total in either group",
      kind: "count",
      fallback: 0,
    },
    ...totalOptions("the gene's total"),
    ...STATISTIC_OPTIONS,
    alternative: { ...STATISTIC_OPTIONS.alternative, fallback: undefined },
  },
  examples: [
    "counts featurecounts.txt --design A,A,A,B,B,B -o genes.tsv",
    "counts *.ReadsPerGene.out.tab --design wt,wt,ko,ko --strand reverse",
  ],
  test: ({ test = DEFAULT_TEST }) => test,

  check(settings) {
    groupsOf(settings.design);
    checkTotals(settings);
    if (settings.test === "rank-sum" && settings.dispersion !== undefined)
      throw new DiscreteFdrError("invalid-option", "Option dispersion is for the negative binomial test alone.");
  },

  async open(settings, [sources], run) {
    const { design = [], strand, round, columns, read } = settings;
    checkpoint(run, "Reading");
    const matrix = await readCounts(sources, { strand, round, columns, read });
    if (matrix.samples.length !== design.length) {
      const found = `there are ${matrix.samples.length} samples: ${matrix.samples.slice(0, 30).join(", ")}`;
      const hint = sources.length === 1 ? " Choose samples with option columns." : "";
      throw new DiscreteFdrError("invalid-option", `Option design has ${design.length} labels, but ${found}.${hint}`);
    }
    const groups = groupsOf(design);
    const tests = asStage(run, "Testing", () => testMatrix(matrix, groups, settings));
    return {
      settings,
      table: matrix.table,
      plan: tests.log2FoldChange,
      origins: [],
      effectNames: ["log2_fold_change"],
      places: { name: 0 },
      tests,
      groupNames: [groups[0].label, groups[1].label],
      samples: groups.flatMap(({ samples }, group) =>
        samples.map((i) => ({ name: matrix.samples[i], group, columns: [i + 1] })),
      ),
      isApproximate: tests.isApproximate,
      notes: () => matrixNotes(matrix, groups, tests),
    };
  },

  reader:
    (log2FoldChanges) =>
    ({ firstRow, length }) => ({ columns: {}, effects: () => [log2FoldChanges.subarray(firstRow, firstRow + length)] }),
};
