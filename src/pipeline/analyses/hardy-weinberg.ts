import { refuse } from "../../core/errors.js";
import { LAWS } from "../../core/laws/table.js";
import { rows } from "../../core/wasm/generated/rows.js";
import { output, updated } from "../../core/wasm/workspace.js";
import { hasColumns, indexesWhere } from "../../io/columns/find-column.js";
import { genotypeColumns } from "../../io/columns/genotype-columns.js";
import type { Batch, Table } from "../../io/index.js";
import { readCountLists } from "../../io/table/count-lists.js";
import { filled } from "../filled.js";
import type { Analysis, Settings } from "./analysis.js";
import { checkLength, columnsLine, columnsOption, ONE_TABLE, openedColumns, openOneTable } from "./columns.js";
import { INBREEDING } from "./effects.js";

/** PLINK 1.9 gives a variant a row for each of these. Without cases and controls it writes `ALL(NP)` or `ALL(QT)`. */
const PEOPLE = { all: "ALL", affected: "AFF", unaffected: "UNAFF" };
const isPeopleLabel = (cell: string): boolean => /^(ALL(\(\w+\))?|AFF|UNAFF)$/.test(cell);

type HardyWeinbergSettings = Settings & { people?: keyof typeof PEOPLE };

interface GenotypePlan {
  indexes: number[];
  /** Of a .hwe file: its column TEST, and O(HET), which is `nan` where nobody is diploid. */
  hwe?: { people: number; heterozygosity: number };
  /** A cell has a count for each alternative allele, as in a .gcount file. */
  hasLists: boolean;
}

function planOf(table: Table, indexes: number[], { people = "all" }: HardyWeinbergSettings): GenotypePlan {
  const { preview, columns } = table;
  // By its cells, since a shard may have no header.
  const [test] = indexesWhere(table, (_, index) => preview.some((cells) => isPeopleLabel(cells[index])));
  const isHwe = indexes.length === 1 && test !== undefined;
  const hasPeople = isHwe ? preview.some((cells) => cells[test].startsWith(PEOPLE[people])) : people === "all";
  if (!hasPeople && preview.length > 0)
    refuse(
      `Option ‹people› is ${people}, but ${table.name} has no ${PEOPLE[people]} rows, as PLINK 1.9's .hwe files have for cases and controls.`,
    );
  const heterozygosity = table.hasHeader ? columns.indexOf("O(HET)") : indexes[0] + 1;
  return {
    indexes,
    hwe: isHwe ? { people: test, heterozygosity } : undefined,
    hasLists: indexes.some((index) => columns[index].endsWith("_CTS")),
  };
}

function noteLines(
  table: Table,
  { indexes, hwe, hasLists }: GenotypePlan,
  { people = "all" }: HardyWeinbergSettings,
): string[] {
  const lines = [columnsLine(table, indexes.length === 1 ? ["hom1/het/hom2"] : ["hom1", "het", "hom2"], indexes)];
  if (hwe) lines.push(`People: ${people}. Only the ${PEOPLE[people]} rows of diploid variants are tested.`);
  if (hasLists) lines.push("Only diploid genotypes are tested, with the alternative alleles taken as one.");
  if (hasColumns(table, "malea1ct")) lines.push("Only the females are tested.");
  return lines;
}

function genotypesOf(batch: Batch, { indexes, hasLists }: GenotypePlan): Float64Array[] {
  if (indexes.length === 3 && !hasLists) return indexes.map((index) => batch.counts(index));
  const all = batch.scratch("genotypes", 3);
  const counts = [0, 1, 2].map((part) => all.subarray(part * batch.length, (part + 1) * batch.length));
  if (indexes.length === 1) readCountLists(batch, indexes[0], 3, all);
  else for (const [part, index] of indexes.entries()) readCountLists(batch, index, 1, counts[part]);
  return counts;
}

export const hardyWeinberg: Analysis<HardyWeinbergSettings, GenotypePlan> = {
  ...ONE_TABLE,
  title: "Hardy-Weinberg, on genotype counts",
  description:
    "the exact Hardy-Weinberg test on PLINK's .hwe, .hardy and .gcount files, or on three counts in each row",
  options: {
    columns: columnsOption(["hom1", "het", "hom2"], "the genotype counts, or one column of cells such as 12/40/48"),
    people: {
      label: "People, in a .hwe file",
      help: "whose rows of a .hwe file to test",
      kind: "choice",
      choices: Object.keys(PEOPLE),
      fallback: "all",
    },
    ...LAWS["hardy-weinberg"].options,
  },
  examples: [
    "hardy-weinberg plink2.hardy --method discrete-holm --only-discoveries -o failed.tsv",
    "hardy-weinberg plink.hwe --people unaffected --alternative less --mid-p --method adbh-down",
  ],
  shardExample: "hardy-weinberg chr1.gcount",
  test: () => "hardy-weinberg",
  check: ({ columns }) => checkLength("columns", columns, columns?.length === 1 ? 1 : 3),

  async open(settings, sources, run) {
    const table = await openOneTable(settings, sources, run);
    const plan = planOf(table, genotypeColumns(table, settings.columns), settings);
    return {
      ...openedColumns(table, settings, plan.indexes, noteLines(table, plan, settings)),
      plan,
      effects: [INBREEDING],
    };
  },

  read(batch, plan, { people = "all" }) {
    const { hwe, hasLists } = plan;
    const { length } = batch;
    const [hom1, het, hom2] = genotypesOf(batch, plan);
    rows.run(({ call }) => {
      if (hasLists) call.dropEmptyRows(updated(hom1), het, hom2, length);
      if (!hwe) return;
      const { codes, labels } = batch.labels(hwe.people);
      const isKept = Uint8Array.from(labels, (label) => Number(label.startsWith(PEOPLE[people])));
      call.keepCodes(updated(hom1), codes, isKept, length);
      if (hwe.heterozygosity >= 0) call.missingWith(hom1, batch.numbers(hwe.heterozygosity), length, output(hom1));
    });
    return {
      columns: { hom1, het, hom2 },
      effects: () => [
        filled(batch.scratch("effect"), (call, out) => call.inbreedingCoefficients(hom1, het, hom2, length, out)),
      ],
    };
  },
};
