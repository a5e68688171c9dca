import { checkOptions } from "../src/core/check/option.js";
import { SUBSET_OPTIONS } from "../src/pipeline/outputs/subsets.js";
import { button, element, fill } from "./dom.js";
import { fieldsOf, givenOptions, showFields, valuesOf } from "./setup/fields.js";
import { type Download, RESULT_NAME } from "./worker/messages.js";

/** The buttons for the files that the command writes too. CSV is the text format in which it disarms formulas. */
export class Downloads {
  readonly elements: HTMLElement[];
  private readonly form = element("form", { className: "fields", onsubmit: (event) => event.preventDefault() });
  private readonly forSites = element("details", { id: "site-files" });
  private readonly warnings = element("ul", { id: "file-warnings", className: "notes", ariaLive: "polite" });

  constructor(start: (download: Download) => void, onError: (error: Error) => void) {
    const offer = (label: string, download: Download, takesOptions = true): HTMLElement =>
      button(`download-${download.name.replace(".", "-")}`, label, () => {
        try {
          start({ ...download, ...(takesOptions && this.siteOptions()) });
        } catch (error) {
          onError(error as Error);
        }
      });
    const buttons = element(
      "div",
      { className: "bar" },
      offer("These discoveries as CSV", { name: "selected.csv", kind: "table", onlyDiscoveries: true }),
      offer("As BED", { name: "discoveries.bed", kind: "bed" }),
      offer("Runs of nearby ones as BED", { name: "runs.bed", kind: "dmr" }),
    );
    fill(
      this.forSites,
      element("summary", {}, "Large differences, and files for a genome browser"),
      this.form,
      buttons,
      this.warnings,
    );
    this.elements = [
      offer("Discoveries as CSV", { name: "discoveries.csv", kind: "table", onlyDiscoveries: true }, false),
      offer("All rows as CSV", { name: RESULT_NAME, kind: "table" }, false),
      this.forSites,
    ];
  }

  offer(hasSites: boolean): void {
    this.forSites.hidden = !hasSites;
    showFields(this.form, fieldsOf(SUBSET_OPTIONS), valuesOf(this.form));
    this.warn([]);
  }

  warn(warnings: string[]): void {
    fill(this.warnings, ...warnings.map((message) => element("li", {}, message)));
  }

  private siteOptions(): Partial<Download> {
    const given = givenOptions(SUBSET_OPTIONS, valuesOf(this.form));
    checkOptions(SUBSET_OPTIONS, given);
    return given;
  }
}
