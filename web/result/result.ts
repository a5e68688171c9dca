import { FIRST_QUERY, type RowQuery, type TableRow } from "../../src/views/run/row-table.js";
import { DISCOVERIES, type Diagnostics, type Findings } from "../../src/views/run/types.js";
import { button, element, fill, saveAs } from "../dom.js";
import { diagnosticFigures, rowFigures } from "../plots/index.js";
import { columnsOf, nameOf, type TableColumn } from "./columns.js";
import { type Contrast, contrastOf } from "./contrast.js";
import { DetailView } from "./detail.js";
import { FigureGrid } from "./figures.js";
import { aboutRows, directionItems, factItems, meaningOf, sentenceOf, warningItems } from "./headline.js";
import { RowBrowser } from "./row-browser.js";
import { sampleParts } from "./samples.js";
import type { RowSource, ShownRows } from "./source.js";
import { workbookOf } from "./workbook.js";

const NOTICE_PAUSE = 50;

/** What the page adds to what it shares with the report. */
export interface Host {
  source: RowSource;
  onError(error: Error): void;
  downloads?: HTMLElement[];
  /** Runs the analysis again from the other baseline, and returns whether it could. */
  swapGroups?(): boolean;
  /** Ends once the result answers the forms, with whether there is one. */
  settled?(): Promise<boolean>;
}

/** First what was found, then the rows in their table and plots, and then the checks. */
export class ResultView {
  private readonly sentence = element("p", { id: "result-sentence", ariaLive: "polite" });
  private readonly directions = element("ul", { id: "directions" });
  private readonly baseline = element("span");
  private readonly swapBar = element("p", { id: "baseline", className: "bar" }, this.baseline);
  private readonly meaning = element("p", { id: "meaning" });
  private readonly warnings = element("ul", { id: "warnings" });
  private readonly facts = element("dl", { id: "facts" });
  private readonly downloads = element("div", { id: "downloads", className: "bar" });
  private readonly fileNote = element("p", { id: "file-note", className: "notes" });
  private readonly samples = element("section", { id: "samples", className: "card" });
  private readonly reproduce = element("section", { id: "reproduce", className: "card" });
  private readonly plots = new FigureGrid("plots", "Plots");
  private readonly checks = new FigureGrid("checks", "Diagnostics");
  private readonly checksTitle = element("h2", { hidden: true }, "Diagnostics");
  private readonly saveDiscoveries = button("save-discoveries", "", () =>
    this.save(
      "discoveries.xlsx",
      () => ({ ...FIRST_QUERY, changes: DISCOVERIES }),
      () => "Discoveries",
    ),
  );
  private readonly saving = element("p", { id: "saving", className: "tip", role: "status" });
  private readonly detail: DetailView;
  private readonly browser: RowBrowser;
  private shown: [Findings, ShownRows | undefined] | undefined;
  private columns: TableColumn[] = [];
  private contrast: Contrast | undefined;
  private isSwapped = false;

  constructor(
    container: HTMLElement,
    private readonly host: Host,
  ) {
    this.browser = new RowBrowser(
      host.source,
      (...asked) => this.save("table.xlsx", ...asked),
      (...choice) => this.choose(...choice),
      host.onError,
    );
    this.detail = new DetailView(host.source);
    this.swapBar.append(button("swap", "Swap the baseline", () => this.swap()));
    this.saveDiscoveries.className = "primary";
    fill(this.downloads, this.saveDiscoveries, ...(host.downloads ?? []));
    const parts = [
      this.sentence,
      this.directions,
      this.swapBar,
      this.meaning,
      this.warnings,
      this.facts,
      this.downloads,
      this.fileNote,
    ];
    fill(
      container,
      element("section", { className: "card" }, element("h2", {}, "Result"), ...parts),
      this.plots.element,
      this.detail.element,
      this.browser.element,
      this.checksTitle,
      this.samples,
      this.checks.element,
      this.reproduce,
      this.saving,
    );
  }

  /** For another analysis. That of the same rows from the other baseline keeps the search, the filter and the order. */
  reset(keepsQuery: boolean): void {
    this.isSwapped = false;
    if (!keepsQuery) this.browser.reset();
    this.detail.clear();
    this.checks.show([]);
  }

  async show(findings: Findings, rows?: ShownRows): Promise<void> {
    this.shown = [findings, rows];
    const { effect, summary } = findings;
    const contrast = rows && effect && contrastOf(effect, this.isSwapped);
    this.contrast = contrast;
    fill(this.sentence, ...sentenceOf(findings));
    fill(this.directions, ...(contrast && summary.m > 0 ? directionItems(findings, rows.directions, contrast) : []));
    fill(this.baseline, contrast?.baseline && `Compared with ${contrast.baseline}.`);
    this.swapBar.hidden = contrast?.baseline === undefined;
    fill(this.meaning, summary.m > 0 && meaningOf(findings));
    this.meaning.className = findings.guarantee.group === "none" ? "caution" : "";
    fill(this.warnings, ...warningItems(findings));
    fill(this.facts, ...factItems(findings));
    this.downloads.hidden = !rows;
    fill(
      this.fileNote,
      this.isSwapped && `In the text files, ${effect?.column} still has ${effect?.groups?.[0]} as its baseline.`,
    );
    // The indented lines are the table of samples again.
    const notes = findings.notes.filter((line) => !line.startsWith(" "));
    fill(this.samples, ...sampleParts(findings));
    fill(
      this.reproduce,
      element("h3", {}, "The same on the command line"),
      element("pre", { id: "command", tabIndex: 0 }, findings.command),
      element("ul", { className: "notes" }, ...notes.map((line) => element("li", {}, line))),
    );
    if (!rows) return;
    // Regions and genes are what a study reports, so their table comes before the plots of all rows.
    const next = ["region", "gene"].includes(findings.noun) ? this.checksTitle : this.detail.element;
    if (next.previousSibling !== this.plots.element) next.before(this.plots.element);
    const isCut = rows.listedDiscoveries < summary.discoveries;
    this.saveDiscoveries.textContent = `${isCut ? "The table's discoveries" : "Discoveries"} for Excel`;
    this.columns = columnsOf(rows, contrast);
    const filled = this.browser.show(findings, rows, this.columns, contrast);
    const { source } = this.host;
    this.plots.show(rowFigures(findings, rows, contrast), {
      note: rows.plots.unplaced && `There is no plot along the genome. ${rows.plots.unplaced}`,
      describe: async (number) => {
        const row = await source.rowOf(number);
        const results = this.columns.filter(({ sort }) => sort === "effect" || sort === "p" || sort === "adjusted");
        const { name, search } = nameOf(row, rows);
        const lookUp = (): void => this.browser.lookUp(search, number);
        return { name, lines: results.map(({ title, text }) => `${title}: ${text(row)}`), lookUp };
      },
    });
    await filled;
  }

  /** After `show`. */
  showDiagnostics(diagnostics: Diagnostics): void {
    const [findings] = this.shown as [Findings, ShownRows | undefined];
    this.checksTitle.hidden = findings.summary.m === 0;
    this.checks.show(diagnosticFigures(findings, diagnostics));
  }

  private async choose(row: TableRow, isPicked: boolean): Promise<void> {
    const [findings, rows] = this.shown as [Findings, ShownRows];
    await this.detail.show(row, findings, rows, this.columns).catch(this.host.onError);
    if (isPicked) this.detail.element.scrollIntoView({ block: "nearest" });
  }

  private swap(): void {
    if (!this.shown) return;
    if (!this.isSwapped && this.host.swapGroups?.()) this.browser.turn();
    else {
      this.isSwapped = !this.isSwapped;
      this.show(...this.shown);
    }
  }

  private async save(name: string, query: () => RowQuery, narrowing: () => string): Promise<void> {
    if (this.saving.textContent) return;
    this.saving.textContent = `Writing ${name}…`;
    // Writing holds this thread, so the notice must be drawn first.
    await new Promise((resolve) => setTimeout(resolve, NOTICE_PAUSE));
    try {
      if ((await this.host.settled?.()) === false || !this.shown) return;
      const about = [["Rows", narrowing()], ...aboutRows(this.shown[0], this.contrast)];
      saveAs(name, await workbookOf(this.host.source, query(), this.columns, about));
    } catch (error) {
      this.host.onError(error as Error);
    } finally {
      this.saving.textContent = "";
    }
  }
}
