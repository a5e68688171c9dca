// All that the user has set up. It holds only what was given, so that other files or another analysis reset nothing.
import { groupingColumns, looksLikeControl } from "../../src/pipeline/study/index.js";
import type { Inspection } from "../worker/messages.js";
import type { Values } from "./fields.js";
import { type Entry, Files } from "./files.js";
import { type Edits, PAIR, type SampleRow, type SampleTable, sampleTable, sheetOf } from "./samples.js";
import { TESTS, type Test } from "./tests.js";

/** For the kinds of file that are not named as their test is. */
const TEST_OF_KIND: Record<string, string | undefined> = {
  "sample-counts": "counts",
  "count-matrix": "counts",
  "p-values": "adjust",
};

/** The comparison's fields. A box for each column of pairs or batches has this in front of its name. */
export const WITHIN = "within:";

const found = (entry: Entry): Inspection => entry.found as Inspection;

const testFor = ({ kind }: Inspection): string | undefined => TEST_OF_KIND[kind] ?? (kind in TESTS ? kind : undefined);

const isOneSample = ({ kind, samples }: Inspection): boolean =>
  kind === "sample-counts" || (kind === "methylation" && !samples);

/** The set-up as it stands: what was given, and what follows from the files where nothing was. */
export interface Setup {
  menu: string;
  test: Test;
  /** The files of data in use. */
  data: Entry[];
  values: Values;
  samples?: SampleTable;
  /** Of the column that is compared. */
  levels: string[];
  /** The columns that could hold pairs or batches. */
  strata: string[];
  /** What the user must settle before it can run by itself. */
  doubts: string[];
}

function proposedColumns(menu: string, inspection: Inspection): Pick<Setup, "values" | "doubts"> {
  const { roles = [], columnNames, options } = TESTS[menu];
  const isRecognised = testFor(inspection) === menu;
  const named = columnNames.map((own) => inspection.header.findIndex((title) => title.toLowerCase() === own));
  const unrecognised = named.length === roles.length && !named.includes(-1) ? named : inspection.numericColumns;
  const columns = isRecognised ? inspection.columns : unrecognised;
  const values: Values = Object.fromEntries(roles.map((_, i) => [`column${i}`, String(columns[i] ?? 0)]));
  // Running the form is the user's answer to the doubt.
  if (isRecognised && inspection.doubt && "withTotals" in options)
    values.withTotals = String("withTotals" in inspection);
  const doubt = isRecognised ? inspection.doubt : "Choose the test and its columns.";
  return { values, doubts: doubt ? [doubt] : [] };
}

/** A baseline is proposed only where one level is plainly a control, and never by the order of the rows. */
function proposedComparison(
  samples: SampleTable,
  given: Values,
): Pick<Setup, "values" | "levels" | "strata" | "doubts"> {
  const sheet = sheetOf(samples);
  const grouping = groupingColumns(sheet);
  const named =
    sheet.columns.find((column) => /^condition$/i.test(column)) ??
    sheet.columns.find((column) => /^group$/i.test(column));
  const by = sheet.columns.includes(given.by) ? given.by : (named ?? (grouping.length === 1 ? grouping[0] : ""));
  const cellsOf = (column: string): string[] =>
    sheet.samples.flatMap(({ values }) => values[sheet.columns.indexOf(column)] ?? []);
  const levels = [...new Set(cellsOf(by))].filter(Boolean);
  const [chosen, compared] = [given.baseline, given.versus].map((level) =>
    levels.includes(level) ? level : undefined,
  );
  const only = (some: string[]): string => (some.length === 1 ? some[0] : "");
  const others = levels.filter((level) => level !== compared);
  const baseline = chosen ?? ((compared && only(others)) || only(others.filter(looksLikeControl)));
  const versus = compared ?? (baseline && only(levels.filter((level) => level !== baseline)));
  const strata = sheet.columns.filter(
    (column) => column !== by && (grouping.includes(column) || (column === PAIR && cellsOf(column).some(Boolean))),
  );
  const boxes = strata.map((column) => [WITHIN + column, given[WITHIN + column] ?? String(column === PAIR)]);
  const doubts = [
    !by && "Choose the column to compare.",
    by && !baseline && "Choose the baseline: every effect is taken against it.",
    baseline && !versus && "Choose the group to compare with the baseline.",
    strata.some((column) => column !== PAIR && given[WITHIN + column] === undefined) &&
      "Tick the columns that hold pairs or batches, if any do.",
  ].filter((doubt): doubt is string => Boolean(doubt));
  return { values: { by, baseline, versus, ...Object.fromEntries(boxes) }, levels, strata, doubts };
}

export class Project {
  readonly files = new Files();
  /** How the data is read. */
  reading: Values = {};
  /** The user has changed something, so nothing runs by itself. */
  isEdited = false;
  /** The file that says what the data is: a table, or one of the samples. */
  private lead: Entry | undefined;
  private menu: string | undefined;
  /** For each analysis. */
  private options = new Map<string, Values>();
  private comparison: Values = {};
  private edits: Edits = new Map();
  private arrival: string[] = [];

  /** The files that go with the leading one: all single samples of its kind. */
  private dataOf(lead: Entry | undefined, reads?: Test["reads"]): Entry[] {
    if (!lead) return [];
    const { kind, samples } = found(lead);
    const isJoined = reads !== "table" && (isOneSample(found(lead)) || (reads === "sites" && !samples?.[0].isSite));
    const fits = (entry: Entry): boolean => found(entry).kind === kind && !found(entry).samples?.[0].isSite;
    return isJoined ? this.files.withRole("data").filter(fits) : [lead];
  }

  /** Takes the data among files that were just read, or that are left. Returns whether it is other data than before. */
  take(added: Entry[]): boolean {
    const all = this.files.withRole("data");
    const fresh = added.filter((entry) => all.includes(entry));
    const before = this.data().filter((entry) => !added.includes(entry) || entry === this.lead);
    if (added.some(({ role }) => role === "sheet")) {
      this.edits = new Map();
      this.comparison = {};
    }
    const unread = added.filter((entry) => entry.found?.problem && entry.role === "data");
    this.arrival =
      unread.length > 0 ? [`These files could not be read: ${unread.map(({ path }) => path).join(", ")}.`] : [];
    // A folder may hold other tables beside its samples.
    const rank = (entry: Entry): number =>
      Number(found(entry).kind !== "unknown") * (2 * this.dataOf(entry).length + Number(!found(entry).doubt));
    const kept = this.lead && all.includes(this.lead) ? this.lead : before.find((entry) => all.includes(entry));
    const candidates = fresh.length > 0 || kept ? fresh : all.slice(-1);
    const [best] = candidates
      .filter((entry) => !kept || rank(entry) > 0)
      .sort((first, second) => rank(second) - rank(first));
    if (best && fresh.some((entry) => !this.dataOf(best).includes(entry)))
      this.arrival.push("Check which files are used.");
    const lead = best ?? kept;
    const isOther = !this.dataOf(lead).some((entry) => before.includes(entry)) && lead !== kept;
    this.lead = lead;
    if (!isOther && lead) return false;
    Object.assign(this, { menu: undefined, options: new Map(), comparison: {}, isEdited: false });
    // A file may have become readable through these very options.
    if (added.length > 0) this.reading = {};
    return true;
  }

  data(): Entry[] {
    const lead = this.lead?.found?.problem ? undefined : this.lead;
    return this.dataOf(lead, this.menu === undefined ? undefined : TESTS[this.menu].reads);
  }

  /** Undefined without data. */
  setup(): Setup | undefined {
    const data = this.data();
    if (data.length === 0) return undefined;
    const menu = this.menu ?? testFor(found(data[0])) ?? Object.keys(TESTS)[0];
    const test = TESTS[menu];
    const given = { menu, ...this.options.get(menu) };
    if (test.reads === "table") {
      const { values, doubts } = proposedColumns(menu, found(data[0]));
      return {
        menu,
        test,
        data,
        values: { ...values, ...given },
        levels: [],
        strata: [],
        doubts: [...this.arrival, ...doubts],
      };
    }
    const samples = sampleTable(data, this.files.withRole("sheet").at(-1)?.found?.sheet, this.edits);
    const compared = proposedComparison(samples, this.comparison);
    const ofData = data.flatMap((entry) => found(entry).doubt ?? []).slice(0, 1);
    const doubts =
      samples.rows.length < 2
        ? ["This is one sample. Add the files to compare it with."]
        : [...ofData, ...samples.doubts, ...compared.doubts];
    return {
      ...compared,
      menu,
      test,
      data,
      samples,
      values: { ...given, ...compared.values },
      doubts: [...this.arrival, ...doubts],
    };
  }

  /** Sets a field of the form. To take the other group as the baseline is to swap the two. */
  set(name: string, value: string): void {
    const { menu, values } = this.setup() as Setup;
    this.isEdited = true;
    if (name === "menu") this.menu = value;
    else if (name === "by") this.comparison = { ...this.comparison, by: value, baseline: "", versus: "" };
    else if (name === "baseline" || name === "versus") {
      const other = name === "baseline" ? "versus" : "baseline";
      Object.assign(this.comparison, {
        [name]: value,
        [other]: values[other] === value ? values[name] : values[other],
      });
    } else if (name.startsWith(WITHIN)) this.comparison[name] = value;
    else this.options.set(menu, { ...this.options.get(menu), [name]: value });
  }

  /** The first change of a cell keeps all cells as they are, whatever samples come later. */
  edit(row: SampleRow, change: Partial<Pick<SampleRow, "name" | "isUsed">> | { column: string; cell: string }): void {
    this.isEdited = true;
    for (const { key, cells } of this.setup()?.samples?.rows ?? []) {
      if (key === row.key && "column" in change) cells.set(change.column, change.cell);
      const own = key === row.key && !("column" in change) ? change : {};
      this.edits.set(key, { ...this.edits.get(key), cells, ...own });
    }
  }
}
