// The discoveries as BED6. The name gives the direction, and the score the size of the difference in thousandths.
import { rows as kernels } from "../../core/wasm/generated/rows.js";
import { text } from "../../core/wasm/generated/text.js";
import { output } from "../../core/wasm/workspace.js";
import { ALL_DIGITS } from "../../io/output/added-columns.js";
import { writeRows } from "../../io/output/row-writer.js";
import { packColumns } from "../../io/table/column-table.js";
import { openBatch } from "../../io/table/make-table.js";
import { BATCH_ROWS } from "../../io/table/scanner.js";
import type { Labels } from "../../io/table/types.js";
import type { JobReader } from "../worker/job-reader.js";
import type { OutputPlan } from "../worker/messages.js";
import type { OutputWriter } from "./output.js";
import { boundsOf, DIRECTIONS, differencesOf, rowSelector } from "./selection.js";

const COLUMNS = ["chr", "start", "end", "name", "score", "strand"];
const STYLE = { separator: "\t", digits: ALL_DIGITS };

/** BED has no quoting, so a quote passes the writer as this byte. */
const QUOTE_STAND_IN = "\x01";

const unquotable = (text: string): string => text.replace(/[\t\r\n]/g, " ").replaceAll('"', QUOTE_STAND_IN);

const namesWithDirections = (names: string[]): string[] =>
  names.flatMap((name) => DIRECTIONS.map((direction) => (name === "." ? direction : `${name}:${direction}`)));

export function bedWriter({ layout }: JobReader, plan: OutputPlan): OutputWriter {
  const select = rowSelector({ ...plan, onlyDiscoveries: true });
  const lines = openBatch({ name: layout.name, columns: COLUMNS });
  const dots: Labels = { codes: new Uint32Array(BATCH_ROWS), labels: ["."] };
  return {
    rows(decided) {
      const { batch } = decided;
      const selected = select(decided) as Uint8Array;
      if (!selected.includes(1)) return new Uint8Array();
      const [chromosomes, names, strands] = ["chr", "name", "strand"].map((name) =>
        layout.columns.includes(name) ? batch.labels(layout.columns.indexOf(name)) : dots,
      );
      const [bounds, differences, { length }] = [boundsOf(batch), differencesOf(decided), batch];
      const cells = batch.scratch("bed", COLUMNS.length);
      const count = kernels.run(({ call }) =>
        call.gatherBed(
          selected,
          chromosomes.codes,
          ...bounds,
          names.codes,
          strands.codes,
          differences,
          length,
          output(cells),
        ),
      );
      const bytes = text.run((workspace) =>
        packColumns(workspace, workspace.hold(cells), length, COLUMNS.length, count),
      );
      const labels = [
        chromosomes.labels.map(unquotable),
        undefined,
        undefined,
        namesWithDirections(names.labels.map(unquotable)),
        undefined,
        strands.labels,
      ];
      const [bed] = lines.batchesOf({ bytes, progress: 0, firstLine: 1, batchRows: [count], labels });
      const written = writeRows(bed, [], STYLE);
      const standIn = QUOTE_STAND_IN.charCodeAt(0);
      return written.includes(standIn) ? written.map((byte) => (byte === standIn ? 0x22 : byte)) : written;
    },
  };
}
