// A sample sheet: any table with a column `sample`, and a row for each sample or for each of its lanes.

import { DiscreteFdrError } from "../../core/errors.js";
import { listColumns } from "../../io/columns/find-column.js";
import { simplify } from "../../io/columns/names.js";
import { plainText } from "../../io/counts/sample-names.js";
import { openTable, type Source, type Table } from "../../io/index.js";

export interface SheetSample {
  name: string;
  /** One for each lane, as the sheet has them. */
  files: string[];
  /** For each of the sheet's `columns`, the different values of its rows. */
  values: string[][];
}

export interface Sheet {
  name: string;
  /** Without `sample` and `file`. */
  columns: string[];
  samples: SheetSample[];
}

/** A table of data is not taken for a sheet, however long it is. */
const MOST_ROWS = 10_000;

export function badSheet({ name }: { name: string }, problem: string): never {
  throw new DiscreteFdrError("invalid-sheet", `${name} ${problem}`);
}

const columnsCalled = ({ columns }: Table, name: string): number[] =>
  [...columns.keys()].filter((index) => simplify(columns[index]) === name);

/** A sheet has few numbers or none, so its header is told by the word `sample`, also below a title. */
async function openSheet(source: Source): Promise<Table> {
  const found = await openTable(source);
  if (columnsCalled(found, "sample").length > 0) return found;
  const stated = await openTable(source, { header: true });
  if (columnsCalled(stated, "sample").length > 0) return stated;
  return badSheet(source, `has no column named sample. Its columns: ${listColumns(stated)}.`);
}

export async function readSheet(source: Source): Promise<Sheet> {
  const table = await openSheet(source);
  const [sample, file] = ["sample", "file"].map((name) => {
    const [index, other] = columnsCalled(table, name);
    return other === undefined ? index : badSheet(source, `has two columns named ${name}.`);
  });
  const others = [...table.columns.keys()].filter((index) => index !== sample && index !== file);
  const samples = new Map<string, SheetSample>();
  const owners = new Map<string, string>();
  for await (const batch of table.batches()) {
    if (batch.firstRow + batch.length > MOST_ROWS)
      badSheet(source, `has more than ${MOST_ROWS} rows, which is the limit of a sample sheet.`);
    for (let row = 0; row < batch.length; row++) {
      const cells = batch.cells(row).map((cell, column) => (column === file ? cell.trim() : plainText(cell)));
      if (cells.every((cell) => cell === "")) continue;
      const [name, path = ""] = [cells[sample], cells[file]];
      if (name === "") badSheet(source, `has a row with no sample name: ${cells.slice(0, 6).join(", ")}.`);
      const own = samples.get(name) ?? { name, files: [], values: others.map(() => []) };
      samples.set(name, own);
      for (const [j, column] of others.entries())
        if (!own.values[j].includes(cells[column])) own.values[j].push(cells[column]);
      if (owners.get(path) === name) badSheet(source, `lists the file ${path} twice for sample ${name}.`);
      if (path !== "") owners.set(path, name);
      own.files.push(path);
    }
  }
  if (samples.size === 0) badSheet(source, "has no samples.");
  return {
    name: source.name,
    columns: others.map((index) => plainText(table.columns[index])),
    samples: [...samples.values()],
  };
}
