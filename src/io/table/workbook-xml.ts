// What is mended in a workbook's XML, where the library that reads it would fail or misread.

export const UNCALCULATED = "#UNCALCULATED!";

const SHEET = /<(?:\w+:)?sheet\s[^<>]*?(?:\/>|>\s*<\/(?:\w+:)?sheet>)/g;
/** The start of a cell, its prefix, and the value of its formula. */
const FORMULA = /(<(\w+:|)c\b[^<>]*)><\2f\b[^<>]*?(?:\/>|>[^<]*<\/\2f>)(?:<\2v\s*\/>|<\2v>([^<]*)<\/\2v>)?/g;

const attributeOf = (tag: string, name: string): string | undefined =>
  new RegExp(`\\s(?:\\w+:)?${name}=["']([^"']*)`).exec(tag)?.[1];

/** Lists only the sheets of cells. */
export function withoutCharts(workbook: string, relations: string): string {
  const charts = (relations.match(/<(?:\w+:)?Relationship\s[^<>]*>/g) ?? [])
    .filter((tag) => /(chart|dialog|macro)sheet$/i.test(attributeOf(tag, "Type") ?? ""))
    .map((tag) => attributeOf(tag, "Id"));
  return workbook.replace(SHEET, (tag) => (charts.includes(attributeOf(tag, "id")) ? "" : tag));
}

export const hiddenSheets = (workbook: string): boolean[] =>
  (workbook.match(SHEET) ?? []).map((tag) => /hidden/i.test(attributeOf(tag, "state") ?? ""));

export const columnNumber = (letters: string): number =>
  [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0);

const columnLetters = (number: number): string =>
  number > 0 ? columnLetters(Math.floor((number - 1) / 26)) + String.fromCharCode(65 + ((number - 1) % 26)) : "";

/** A row or a cell may leave out its place, and then follows the one before. */
function withPlaces(xml: string): string {
  if (!/<(?:\w+:)?(?:c|row)(?=[\s/>])(?![^<>]*\sr=)/.test(xml)) return xml;
  let [row, column] = [0, 0];
  return xml.replace(/<((?:\w+:)?(c|row))(?=[\s/>])([^<>]*)/g, (tag, name, kind, rest) => {
    const given = attributeOf(rest, "r");
    if (kind === "row") [row, column] = [given ? Number(given) : row + 1, 0];
    else column = given ? columnNumber(given.replace(/\d+/, "")) : column + 1;
    return given ? tag : `<${name} r="${columnLetters(column)}${row}"${rest}`;
  });
}

/** Programs that cannot calculate store no value, or store 0 for every formula and ask for all to be calculated. */
function withFormulasMarked(xml: string, workbook: string): string {
  const values = new Set(Array.from(xml.matchAll(FORMULA), ([, , , value]) => value ?? ""));
  const areZerosFalse = /fullCalcOnLoad="(1|true)"/.test(workbook) && [...values].every((value) => Number(value) === 0);
  if (values.size === 0) return xml;
  return xml.replace(FORMULA, (cell, start: string, prefix, value) => {
    const isKnown = value ? !areZerosFalse : attributeOf(start, "t") === "str";
    return isKnown ? cell : `${start.replace(/\st="\w+"/, "")} t="str"><${prefix}v>${UNCALCULATED}</${prefix}v>`;
  });
}

/** The library would also turn #DIV/0! and its like into empty cells, which pass for missing. */
export const mendSheet = (xml: string, workbook: string): string =>
  withFormulasMarked(withPlaces(xml), workbook).replace(/(<(?:\w+:)?c [^<>]*?)\bt="e"/g, '$1t="str"');
