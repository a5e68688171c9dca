import { Span } from "../memory/span";
import { splitRow, UNFINISHED } from "./split-row";

/** Where the last finished row ends, in text whose quotes may hold line ends. `spare` is room for one cell. */
export function cutQuotedRows(text: Span<u8>, start: i32, end: i32, delimiter: u8, spare: Span<i32>): i32 {
  text[end] = 0;
  let cut = start;
  for (let next = start; next !== UNFINISHED; next = splitRow(text, cut, end, delimiter, spare, 0)) cut = next;
  return cut;
}
