import type { HeadRow } from "./head.js";
import { isNumber, isWord } from "./number-text.js";

const hasNumber = (row: HeadRow): boolean => row.cells.some(isNumber);
const isAllNames = ({ cells }: HeadRow): boolean => cells.every(isWord) && new Set(cells).size === cells.length;

/**
 * Not every line that starts with `#` is a comment. It may be the header, as PLINK's `#CHROM` and NumPy's `# a b c d`,
 * or a row with a name such as `#1`. `width` is undefined where the file has nothing but such lines.
 */
export function restoreHashedRows(
  rows: HeadRow[],
  width: number | undefined,
  skip: number,
  mayBeHeader: boolean,
): HeadRow[] {
  return rows.map((row, at) => {
    if (row.line <= skip || !/^#(?!#)/.test(row.text) || row.cells.length === 0) return row;
    const next: HeadRow | undefined = rows[at + 1];
    const isTight = /^#\S/.test(row.text);
    const [first, ...rest] = row.cells;
    const cells =
      first === "#" && rest.length === (width ?? rest.length) ? rest : [first.replace(/^#\s*/, ""), ...rest];
    if (width === undefined ? cells.length < 2 || next : cells.length !== width) return row;
    if (hasNumber(row)) return { ...row, isNote: !(isTight && cells.length > 1 && (!next || hasNumber(next))) };
    const isAboveData =
      !next || (!(next.isNote && !hasNumber(next)) && (isTight ? !isAllNames(next) : !next.cells.every(isWord)));
    return mayBeHeader && isAboveData ? { ...row, cells, isNote: false } : row;
  });
}
