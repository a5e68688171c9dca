import { grouped } from "../../src/pipeline/wording.js";
import {
  FIRST_QUERY,
  PAGE_ROWS,
  type RowQuery,
  type SortKey,
  type TablePage,
  type TableRow,
} from "../../src/views/run/row-table.js";
import { ALL_ROWS, CHANGES, DISCOVERIES, type Findings } from "../../src/views/run/types.js";
import { button, element, fill, keepingFocus, plural } from "../dom.js";
import type { TableColumn } from "./columns.js";
import type { Contrast } from "./contrast.js";
import type { RowSource, ShownRows } from "./source.js";

const MOST_COLUMNS = 60;
const LONGEST_CELL = 200;
const TYPING_PAUSE = 150;

const shortened = (text: string): string => (text.length > LONGEST_CELL ? `${text.slice(0, LONGEST_CELL)}…` : text);

function limitNote({ summary, noun }: Findings, { listedRows, listedDiscoveries }: ShownRows): string | false {
  if (listedRows === summary.rows) return false;
  const held =
    listedDiscoveries === summary.discoveries
      ? "every discovery"
      : `the ${grouped(listedDiscoveries)} strongest and plotted ones of the ${grouped(summary.discoveries)} discoveries`;
  return `This table holds ${grouped(listedRows)} of the ${plural(summary.rows, noun)}: ${held}, and the rows of the dots. The result file has all.`;
}

/** The table of rows, with its search box, its filter and its pages. */
export class RowBrowser {
  readonly element = element("section", { id: "rows", className: "card", hidden: true });
  private readonly search = element("input", { id: "search", type: "search" });
  private readonly filter = element("select", { id: "filter" });
  private readonly pageNumber = element("input", { id: "page-number", type: "number", min: "1" });
  private readonly pageCount = element("span");
  private readonly found = element("p", { id: "found", role: "status" });
  private readonly table = element("table");
  private readonly notes = element("ul", { className: "notes" });
  private readonly previous = button("previous", "Previous", () => this.turnTo(this.query.start / PAGE_ROWS));
  private readonly next = button("next", "Next", () => this.turnTo(this.query.start / PAGE_ROWS + 2));
  private query = FIRST_QUERY;
  private columns: TableColumn[] = [];
  private contrast: Contrast | undefined;
  private noun = "";
  private isPartial = false;
  private canChoose = false;
  /** The row that is drawn, and whether the user picked it. Otherwise it is the first on show. */
  private chosen: { row: number; isPicked: boolean } | undefined;
  private pages = 1;
  private requests = 0;

  constructor(
    private readonly source: RowSource,
    save: (query: () => RowQuery, narrowing: () => string) => void,
    private readonly onChoice: (row: TableRow, isPicked: boolean) => void,
    private readonly onError: (error: Error) => void,
  ) {
    const { search, filter, pageNumber } = this;
    let timer: ReturnType<typeof setTimeout>;
    search.addEventListener("input", () => {
      clearTimeout(timer);
      this.query = { ...this.query, search: search.value, only: undefined };
      this.element.ariaBusy = "true";
      timer = setTimeout(() => this.ask({ start: 0 }), TYPING_PAUSE);
    });
    filter.addEventListener("change", () => this.ask({ changes: Number(filter.value), start: 0 }));
    pageNumber.addEventListener("change", () => this.turnTo(Math.floor(pageNumber.valueAsNumber) || 1));
    const bar = (...children: Node[]): HTMLElement => element("div", { className: "bar" }, ...children);
    fill(
      this.element,
      element("h2", {}, "Table"),
      bar(
        element("label", { className: "grows" }, "Search", search),
        element("label", {}, "Show", filter),
        button("save-table", "Save this table for Excel", () =>
          save(
            () => this.storedQuery(),
            () => this.narrowing(),
          ),
        ),
      ),
      element("div", { className: "scroller", tabIndex: 0, role: "region", ariaLabel: "Table of results" }, this.table),
      bar(
        this.found,
        bar(this.previous, element("label", { className: "inline" }, "Page", pageNumber, this.pageCount), this.next),
      ),
      this.notes,
    );
  }

  reset(): void {
    this.query = FIRST_QUERY;
    this.chosen = undefined;
    this.search.value = "";
  }

  /** Keeps the search, the filter and the order, where these still exist. */
  show(findings: Findings, rows: ShownRows, columns: TableColumn[], contrast: Contrast | undefined): Promise<void> {
    const { noun, belowP } = findings;
    Object.assign(this, {
      columns: columns.slice(0, MOST_COLUMNS),
      contrast,
      noun,
      isPartial: rows.listedRows < findings.summary.rows,
    });
    this.canChoose = findings.samples.length > 0;
    const filters: [number, string][] = [
      [ALL_ROWS, `All ${noun}s`],
      [DISCOVERIES, "Discoveries"],
      ...(contrast ? [contrast.up, contrast.down] : []).map(({ change, phrase }): [number, string] => [change, phrase]),
    ];
    fill(this.filter, ...filters.map(([value, text]) => element("option", { value: String(value) }, text)));
    this.filter.value = String(this.query.changes);
    this.search.placeholder = rows.range
      ? `A name, or a range such as ${rows.plots.genome?.chromosomes[0]?.name ?? "chr1"}:1000-5000`
      : columns[0].sort === "row"
        ? "A row's number"
        : "A name, a part of one, or a list of names";
    const notes = [
      this.canChoose && `Choose a ${noun} to draw its samples above.`,
      findings.summary.relabelling &&
        "p is nominal. The adjusted p decides, and is 1 wherever another labelling of the samples does as well as the given one.",
      rows.hasAdjusted && belowP && `An adjusted value can lie below its p-value: ${belowP}.`,
      !rows.hasAdjusted && "This method only says yes or no: it has no adjusted values.",
      columns.length > MOST_COLUMNS && `The last ${columns.length - MOST_COLUMNS} columns are only in the downloads.`,
      limitNote(findings, rows),
    ];
    fill(this.notes, ...notes.map((note) => (note ? element("li", {}, note) : false)));
    this.element.hidden = false;
    return this.ask(
      columns.some(({ sort }) => sort === this.query.sort)
        ? { start: 0 }
        : { start: 0, sort: "p", isDescending: false },
    );
  }

  /** Puts one row in the search box, and the table in sight. */
  lookUp(text: string, only: number): void {
    this.search.value = text;
    this.filter.value = String(ALL_ROWS);
    this.ask({ search: text, only, changes: ALL_ROWS, start: 0 }, () => this.element.scrollIntoView({ block: "end" }));
    this.search.focus({ preventScroll: true });
  }

  /** For the same rows from the other baseline: the filter keeps its rows. */
  turn(): void {
    const { changes } = this.query;
    const opposite = changes === CHANGES.up ? CHANGES.down : changes === CHANGES.down ? CHANGES.up : changes;
    this.query = { ...this.query, changes: opposite };
  }

  /** What the table is narrowed to, for a file that holds it. */
  private narrowing(): string {
    const { search } = this.query;
    return `${this.filter.selectedOptions[0].text}${search.trim() && `, searched for ${search}`}`;
  }

  /** The table knows the effects only from the first baseline. */
  private storedQuery(): RowQuery {
    const { query } = this;
    const isTurned = this.columns.find(({ sort }) => sort === query.sort)?.isTurned ?? false;
    return { ...query, isDescending: query.isDescending !== isTurned };
  }

  private turnTo(page: number): void {
    this.ask({ start: PAGE_ROWS * (Math.max(1, Math.min(page, this.pages)) - 1) });
  }

  private async ask(change: Partial<RowQuery>, afterwards?: () => void): Promise<void> {
    this.query = { ...this.query, ...change };
    const request = ++this.requests;
    this.element.ariaBusy = "true";
    try {
      const page = await this.source.find(this.storedQuery());
      if (request === this.requests) this.draw(page);
      afterwards?.();
    } catch (error) {
      this.onError(error as Error);
    }
    if (request === this.requests) this.element.ariaBusy = "false";
  }

  private draw({ rows, found, hidden }: TablePage): void {
    const { start } = this.query;
    const page = start / PAGE_ROWS + 1;
    this.pages = Math.max(1, Math.ceil(found / PAGE_ROWS));
    Object.assign(this.pageNumber, { value: String(page), max: String(this.pages) });
    this.pageCount.textContent = `of ${grouped(this.pages)}`;
    // A disabled button would lose the keyboard's place.
    this.previous.ariaDisabled = String(page === 1);
    this.next.ariaDisabled = String(page === this.pages);
    const hint = this.isPartial ? ", among those that this table holds. The result file has all." : ".";
    const shown = `${grouped(start + 1)}–${grouped(start + rows.length)} of ${plural(found, this.noun)}`;
    const hiding = `The filter hides ${plural(hidden, `matching ${this.noun}`)}.`;
    if (hidden > 0) this.found.textContent = found === 0 ? hiding : `${shown}. ${hiding}`;
    else this.found.textContent = found === 0 ? `No ${this.noun} matches${hint}` : shown;
    const head = element("tr", {}, ...this.columns.map((column) => this.heading(column)));
    const body = rows.map((row) => {
      const cells = this.columns.map((column) => this.cell(column, row));
      const line = element("tr", {}, ...cells);
      if (!this.canChoose) return line;
      const pick = element("button", { id: `choose-${row.row}`, type: "button" }, ...cells[0].childNodes);
      fill(cells[0], pick);
      return Object.assign(line, { className: "choosable", onclick: () => choose(row, true) });
    });
    const choose = (row: TableRow, isPicked: boolean): void => {
      this.chosen = { row: row.row, isPicked: isPicked || (this.chosen?.row === row.row && this.chosen.isPicked) };
      for (const [i, line] of body.entries()) line.ariaCurrent = String(rows[i] === row);
      this.onChoice(row, isPicked);
    };
    keepingFocus(() => fill(this.table, element("thead", {}, head), element("tbody", {}, ...body)));
    const kept = this.chosen?.isPicked ? rows.find(({ row }) => row === this.chosen?.row) : undefined;
    if (this.canChoose && rows.length > 0) choose(kept ?? rows[0], false);
  }

  private heading({ title, sort, isNumeric }: TableColumn): HTMLElement {
    const { isDescending } = this.query;
    const isSorted = sort === this.query.sort;
    const sortBy = (key: SortKey): void =>
      void this.ask({ sort: key, isDescending: isSorted && !isDescending, start: 0 });
    return element(
      "th",
      {
        scope: "col",
        className: isNumeric ? "" : "words",
        ariaSort: isSorted ? (isDescending ? "descending" : "ascending") : null,
      },
      sort === undefined ? title : button(`sort-${sort}`, shortened(title), () => sortBy(sort)),
    );
  }

  private cell({ kind, isNumeric, text }: TableColumn, row: TableRow): HTMLElement {
    const { up, down } = this.contrast ?? {};
    const change =
      row.change === CHANGES.none
        ? "none"
        : row.change === up?.change
          ? "up"
          : row.change === down?.change
            ? "down"
            : "found";
    return element(
      "td",
      { className: kind === "change" ? `words ${change}` : isNumeric ? "" : "words" },
      shortened(text(row)),
    );
  }
}
