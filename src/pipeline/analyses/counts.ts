import { type CountMatrixOptions, DISPERSION_MODELS, NORMALIZATIONS } from "../../api/index.js";
import { usualAlternative } from "../../api/tests/count-matrix.js";
import { type Design, labelsOf, membersOf, withoutUnpaired } from "../../core/design/design.js";
import { checkLabellings, contestsOf } from "../../core/design/relabel.js";
import { DiscreteFdrError, refuse } from "../../core/errors.js";
import { STATISTIC_OPTIONS } from "../../core/laws/law.js";
import { countsPerMillion, fitMatrix, type MatrixFit } from "../../core/matrix/fit-matrix.js";
import { listSamples, type Samples } from "../../core/matrix/matrix.js";
import { relabelGenes } from "../../core/matrix/relabel-genes.js";
import { STRANDS } from "../../io/counts/formats.js";
import { refuseTransposed } from "../../io/counts/sample-names.js";
import { type CountMatrix, type CountOptions, readCounts } from "../../io/index.js";
import type { AddedColumn, CodedColumn } from "../../io/output/added-columns.js";
import { withPrepared } from "../../io/table/column-table.js";
import { checkGenes } from "../checks/index.js";
import { filled, rowSums } from "../filled.js";
import { joinNotes, type Notes } from "../notes.js";
import { asStage, checkpoint, type Run } from "../run.js";
import { grouped, rounded } from "../wording.js";
import type { Analysis, Opened, Settings } from "./analysis.js";
import { columnsOption } from "./columns.js";
import { DESIGN, type DesignSettings, designOf, refuseForRelabelling, relabelAdvice, STRATA } from "./design.js";
import { type Effect, LOG2_FOLD_CHANGE, SCORE } from "./effects.js";
import { checkTotals, keepTotals, type TotalSettings, totalOptions } from "./filter.js";

export type CountsSettings = Settings &
  TotalSettings &
  CountOptions &
  CountMatrixOptions &
  DesignSettings & { test?: keyof typeof TESTS };

interface GenePlan {
  /** The size of that group. */
  baseline: number;
  annotations: CodedColumn[];
}

/** What a whole matrix gives for its rows: the effect, and then the law's columns. */
interface PreparedGenes
  extends Pick<MatrixFit, "librarySizes" | "normFactors">,
    Partial<Pick<MatrixFit, "commonDispersion" | "phi" | "beta">> {
  columns: Float64Array[];
  isApproximate: boolean;
}

interface GeneTest {
  prepare(samples: Samples, options: CountMatrixOptions): PreparedGenes;
  /** The law's input, from a batch's prepared columns. `baseline` is the size of that group. */
  input(columns: Float64Array[], baseline: number): object;
}

const TESTS = {
  "negative-binomial": {
    prepare(samples, options) {
      const { log2FoldChange, x1, x2, size1, size2, ...fit } = fitMatrix(samples, options);
      return {
        ...fit,
        columns: [log2FoldChange, x1, x2, size1, size2],
        isApproximate: typeof options.dispersion !== "number",
      };
    },
    input: ([x1, x2, size1, size2]) => ({ x1, x2, size1, size2 }),
  },
  "rank-sum": {
    prepare(samples, options) {
      const { columns, ...sizes } = countsPerMillion(samples, options);
      const [, baseline, all] = samples.groupStarts;
      const [first, second] = [columns.slice(0, baseline), columns.slice(baseline)].map(rowSums);
      const changes = filled(first, (call, out) =>
        call.log2FoldChanges(first, second, first.length, baseline / all, out),
      );
      // Scaled libraries of unequal depth are not exchangeable, as thinned ones are.
      return { ...sizes, columns: [changes, ...columns], isApproximate: options.normalize !== "thin" };
    },
    input: (columns, baseline) => ({ first: columns.slice(0, baseline), second: columns.slice(baseline) }),
  },
} satisfies Record<string, GeneTest>;
const DEFAULT_TEST = "negative-binomial";

/** The samples of a design, with the genes that the settings leave out as missing. */
function filteredSamples({ counts }: CountMatrix, design: Design, settings: CountsSettings): Samples {
  const [first, second] = membersOf(design);
  const [x, y] = [first, second].map((members) => rowSums(members.map((sample) => counts[sample])));
  const kept = keepTotals(settings, x, y, x);
  return listSamples(
    design,
    counts.with(
      first[0],
      filled(y, (call, out) => call.missingWith(counts[first[0]], kept, y.length, out)),
    ),
  );
}

function prepareGenes(
  { genes }: CountMatrix,
  samples: Samples,
  design: Design,
  settings: CountsSettings,
): PreparedGenes {
  const { test = DEFAULT_TEST, normalize, dispersion, seed } = settings;
  try {
    if (settings.relabel)
      return { ...relabelGenes(samples, design, { normalize, dispersion, seed }), isApproximate: false };
    return TESTS[test].prepare(samples, { normalize, dispersion, seed });
  } catch (error) {
    if (!(error instanceof DiscreteFdrError) || error.row === undefined) throw error;
    throw new DiscreteFdrError(error.code, `Cannot test gene ${genes[error.row]}: ${error.reason}`, error);
  }
}

function matrixNotes(
  matrix: CountMatrix,
  design: Design,
  fit: PreparedGenes,
  { relabel, test }: CountsSettings,
): Notes {
  const { commonDispersion = Number.NaN, phi, beta } = fit;
  const groups = membersOf(design).map((members) => members.map((i) => design.samples[i]));
  const samples = groups
    .flat()
    .map((sample, i) => ({ ...sample, librarySize: fit.librarySizes[i], normFactor: fit.normFactors[i] }));
  const lines = groups.map((own, i) => `Group ${design.groups[i]}: ${own.map(({ name }) => name).join(", ")}`);
  lines.push(`Normalisation factors: ${Array.from(fit.normFactors, rounded).join(", ")}`);
  if (!Number.isNaN(commonDispersion)) lines.push(`Common dispersion: ${rounded(commonDispersion)}`);
  const { strataCount } = labelsOf(design);
  if (strataCount > 1) lines.push(`Relabelled within ${strataCount} strata`);
  const compared = membersOf(design).flatMap((members) => members.map((i) => matrix.counts[i]));
  const unread = relabel ? 0 : rowSums(compared).filter((total) => total === 0).length;
  if (unread > 0)
    lines.push(
      `${grouped(unread)} genes have no reads. Plain BH counts them among its tests, unless --min-total 1 leaves them out.`,
    );
  if (!relabel && test !== "rank-sum") lines.push(...relabelAdvice(design));
  return {
    lines,
    fields: { samples, commonDispersion, phi, beta },
    warnings: matrix.warnings,
    design: { ...design, samples: groups.flat() },
  };
}

const RESULT_NAMES = ["gene", "p", "log10_p", "p_adjusted", "rejected", "local_fdr"];

/** The matrix's other columns, which end the output. A name that is taken, or a number, gets an ending. */
function annotationsOf(
  matrix: CountMatrix,
  effects: Effect[],
): Pick<Opened<GenePlan>, "annotationTypes"> & Pick<GenePlan, "annotations"> {
  const taken = new Set([...RESULT_NAMES, ...matrix.samples, ...effects.map(({ name }) => name)]);
  const names = matrix.annotations.map(({ name }) => {
    while (taken.has(name) || /^\d*$/.test(name)) name += "_input";
    taken.add(name);
    return name;
  });
  const annotations = matrix.annotations.map(({ cells }) => {
    const codes = new Map([["", 0]]);
    const codeOf = (cell = ""): number => codes.get(cell) ?? codes.set(cell, codes.size).size - 1;
    return { values: Float64Array.from(matrix.genes, (_, row) => codeOf(cells[row])), labels: [...codes.keys()] };
  });
  return { annotationTypes: Object.fromEntries(names.map((name) => [name, "STRING"])), annotations };
}

/** The genes of a matrix that was read, for a design with a sample for each of its columns. */
export function openGenes(settings: CountsSettings, whole: CountMatrix, given: Design, run: Run): Opened<GenePlan> {
  const { design, warnings } = withoutUnpaired(given);
  const matrix = { ...whole, warnings: [...whole.warnings, ...warnings] };
  const samples = filteredSamples(matrix, design, settings);
  const prepared = asStage(run, "Normalising", () => prepareGenes(matrix, samples, design, settings));
  const isRanked = settings.test === "rank-sum";
  const members = membersOf(design);
  const { alternative = isRanked ? undefined : usualAlternative(samples) } = settings;
  const checked = checkGenes(matrix, design, prepared);
  const effects = settings.relabel ? [LOG2_FOLD_CHANGE, SCORE] : [LOG2_FOLD_CHANGE];
  const { annotationTypes, annotations } = annotationsOf(matrix, effects);
  return {
    settings: { ...settings, alternative } as CountsSettings,
    table: withPrepared(matrix.table, prepared.columns),
    plan: { baseline: members[0].length, annotations },
    origins: [0],
    effects,
    annotationTypes,
    places: { name: 0 },
    shape: isRanked ? members.map(({ length }) => length) : undefined,
    groupNames: design.groups,
    samples: members.flatMap((own, group) => own.map((i) => ({ name: matrix.samples[i], group, columns: [i + 1] }))),
    isApproximate: prepared.isApproximate,
    notes: async () => joinNotes(matrixNotes(matrix, design, prepared, settings), checked),
  };
}

export const counts: Analysis<CountsSettings, GenePlan> = {
  title: "Gene counts in two groups",
  description:
    "differential expression between two groups, by relabelling or by the exact negative binomial or rank-sum test",
  reads: "genes",
  files: { "<files...>": "one count matrix, or one file a sample" },
  options: {
    design: { ...DESIGN, isRequired: true },
    strata: { ...STRATA, help: `relabel: ${STRATA.help}` },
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
      help: "how libraries are brought to one size (default: tmm, or median-ratio for relabel)",
      kind: "choice",
      choices: NORMALIZATIONS,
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
  canRelabel: true,
  examples: [
    "counts featurecounts.txt --design A,A,A,B,B,B --strata 1,2,3,1,2,3 --method relabel -o genes.tsv",
    "counts *.ReadsPerGene.out.tab --design wt,wt,ko,ko --strand reverse",
  ],
  test: ({ test = DEFAULT_TEST, relabel }) => (relabel ? "relabelling" : test),

  check(settings) {
    const design = designOf(settings);
    if (settings.relabel) {
      refuseForRelabelling(settings, counts.options);
      checkLabellings(withoutUnpaired(design).design);
    } else if (settings.strata)
      refuse("Option ‹strata› needs the method relabel: the exact tests of counts have no pairs.");
    checkTotals(settings);
    if (settings.test === "rank-sum" && settings.dispersion !== undefined)
      refuse("Option ‹dispersion› is for the negative binomial test alone.");
  },

  async open(settings, [sources], run) {
    const { design: labels = [], strand, round, columns, read } = settings;
    checkpoint(run, "Reading");
    const matrix = await readCounts(sources, { strand, round, columns, read });
    if (matrix.samples.length !== labels.length) {
      if (matrix.genes.length === labels.length && matrix.samples.length > labels.length)
        refuseTransposed(sources[0].name);
      const found = `there are ${matrix.samples.length} samples: ${matrix.samples.slice(0, 30).join(", ")}`;
      const hint = sources.length === 1 ? " Choose samples with option ‹columns›." : "";
      refuse(`Option ‹design› has ${labels.length} labels, but ${found}.${hint}`);
    }
    return openGenes(settings, matrix, designOf(settings, matrix.samples), run);
  },

  read(batch, plan, { test = DEFAULT_TEST, relabel }) {
    const [changes, ...columns] = batch.prepared;
    const annotations = (): AddedColumn[] =>
      plan.annotations.map(({ values, labels }) => ({ values: values.subarray(batch.firstRow), labels }));
    if (!relabel) return { columns: TESTS[test].input(columns, plan.baseline), effects: () => [changes], annotations };
    const [scores, p, logP, ...contests] = columns;
    return {
      columns: contestsOf(contests),
      effects: () => [changes, scores],
      p: () => p,
      logP: () => logP,
      annotations,
    };
  },
};
