// A sheet becomes tab-separated text, so that titles, headers and missing cells are found as in any table.
import { show } from "../../core/check/options.js";
import { DiscreteFdrError, type Warning, warning } from "../../core/errors.js";
import { hasBytes } from "../bytes/chunks.js";
import { firstBytes, type Source } from "../bytes/source.js";
import { isNumber } from "./number-text.js";
import { columnNumber, hiddenSheets, mendSheet, UNCALCULATED, withoutCharts } from "./workbook-xml.js";

/** A workbook is held in memory, at several times its unpacked size. */
const MAX_UNPACKED_BYTES = 2 ** 28;
const MAX_CELLS = 2 ** 25;

interface Sheet {
  sheet: string;
  data: unknown[][];
  isHidden?: boolean;
}

export const isZip = (start: Uint8Array): boolean => hasBytes(start, "PK\x03\x04");

const tooLarge = (name: string, limit: string): DiscreteFdrError =>
  new DiscreteFdrError("limit-exceeded", `${name} is above the limit for a workbook, ${limit}. Save the sheet as CSV.`);

/** The cells of the rectangle that holds a sheet's values. One stray cell far away makes it vast. */
function cellsSpanned(xml: string): number {
  let [width, height] = [0, 0];
  for (const [, letters, row] of xml.matchAll(/<(?:\w+:)?c [^<>]*?\br="([A-Z]+)(\d+)"[^<>]*(?<!\/)>/g)) {
    width = Math.max(width, columnNumber(letters));
    height = Math.max(height, Number(row));
  }
  return width * height;
}

/** The workbook's XML in an archive without compression, once it is known to be within the limits. */
async function unpack(source: Source): Promise<{ archive: ArrayBuffer; hidden: boolean[] }> {
  const { strFromU8, strToU8, unzipSync, zipSync } = await import("fflate");
  let size = 0;
  function admit(bytes: number): boolean {
    size += bytes;
    if (size > MAX_UNPACKED_BYTES) throw tooLarge(source.name, "256 MiB unpacked");
    return true;
  }
  admit(source.size ?? 0);
  const stored = await firstBytes(source, MAX_UNPACKED_BYTES + 1);
  const isXml = (name: string): boolean => /\.xml(\.rels)?$/.test(name);
  const names: string[] = [];
  size = 0;
  unzipSync(stored, {
    filter: ({ name, originalSize }) => isXml(name) && names.push(name) > 0 && !admit(originalSize),
  });
  if (!names.includes("xl/workbook.xml")) {
    throw new DiscreteFdrError(
      "unsupported-file",
      `${source.name} is a zip archive, but no .xlsx workbook. Unpack it, or save it as .xlsx or CSV.`,
    );
  }
  const files = unzipSync(stored, { filter: ({ name }) => isXml(name) });
  const relations = strFromU8(files["xl/_rels/workbook.xml.rels"] ?? new Uint8Array());
  const workbook = withoutCharts(strFromU8(files["xl/workbook.xml"]), relations);
  files["xl/workbook.xml"] = strToU8(workbook);
  let cells = 0;
  for (const name of names.filter((name) => name.includes("worksheets/"))) {
    const given = strFromU8(files[name]);
    const xml = mendSheet(given, workbook);
    cells += cellsSpanned(xml);
    if (cells > MAX_CELLS) throw tooLarge(source.name, `${MAX_CELLS} cells`);
    if (xml !== given) files[name] = strToU8(xml);
  }
  return { archive: zipSync(files, { level: 0 }).buffer, hidden: hiddenSheets(workbook) };
}

async function readSheets(source: Source): Promise<Sheet[]> {
  const { default: read } = await import("read-excel-file/universal");
  try {
    const { archive, hidden } = await unpack(source);
    return (await read(archive)).map((sheet, i) => ({ ...sheet, isHidden: hidden[i] }));
  } catch (error) {
    if (error instanceof DiscreteFdrError) throw error;
    throw new DiscreteFdrError(
      "damaged-file",
      `${source.name} is a cut or damaged Excel workbook or zip archive (${(error as Error).message}).`,
    );
  }
}

const holdsNumbers = ({ data }: Sheet): boolean =>
  data.some((row) => row.some((cell) => typeof cell === "number" || (typeof cell === "string" && isNumber(cell))));

function chooseSheet(name: string, sheets: Sheet[], choice: string | number | undefined): Sheet {
  const listed = `Its sheets: ${sheets.map(({ sheet }, i) => `${i + 1} ${show(sheet)}`).join(", ")}.`;
  if (choice === undefined) {
    const all = sheets.filter(holdsNumbers);
    const tables = all.every(({ isHidden }) => isHidden) ? all : all.filter(({ isHidden }) => !isHidden);
    if (tables.length < 2) return tables[0] ?? sheets[0] ?? { sheet: "", data: [] };
    throw new DiscreteFdrError(
      "ambiguous-sheet",
      `${name} has several sheets with numbers. Choose one with ‹--sheet›. ${listed}`,
    );
  }
  const named =
    typeof choice === "string" ? sheets.find(({ sheet }) => sheet.toLowerCase() === choice.toLowerCase()) : undefined;
  const found = named ?? sheets[Number(choice) - 1];
  if (found) return found;
  throw new DiscreteFdrError("unknown-sheet", `${name} has no sheet ${show(choice)}. ${listed}`, { value: choice });
}

function cellText(cell: unknown): string {
  if (cell instanceof Date) return cell.toJSON()?.replace(/(T00:00:00)?\.000Z$|Z$/, "") ?? "";
  const text = typeof cell === "boolean" ? String(cell).toUpperCase() : String(cell ?? "");
  return /["\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A sheet as text with a line for each row. Its decimal mark is known unless some numbers are stored as text. */
export async function readSheet(
  source: Source,
  choice?: string | number,
): Promise<{ text: string; decimal?: "."; warnings: Warning[] }> {
  const sheets = await readSheets(source);
  const { sheet, data } = chooseSheet(source.name, sheets, choice);
  const margin = data.reduce(
    (least, row) => Math.min(least, ...[row.findIndex((cell) => cell !== null)].filter((at) => at >= 0)),
    Infinity,
  );
  const isDoubtful = (cell: unknown): boolean => typeof cell === "string" && /[.,]/.test(cell) && isNumber(cell);
  const hasOthers = choice === undefined && sheets.filter((each) => each.data.length > 0).length > 1;
  const warnings = hasOthers
    ? [warning("chosen-sheet", `${source.name}: read the sheet ${show(sheet)}. ‹--sheet› chooses another.`)]
    : [];
  if (data.some((row) => row.includes(UNCALCULATED))) {
    const message = `${source.name} has formulas that were never calculated, which read as ${UNCALCULATED} Open it in a spreadsheet program, and save it.`;
    warnings.push({ code: "uncalculated-formulas", message });
  }
  return {
    text: data.map((row) => `${row.slice(margin).map(cellText).join("\t")}\n`).join(""),
    decimal: data.some((row) => row.some(isDoubtful)) ? undefined : ".",
    warnings,
  };
}
