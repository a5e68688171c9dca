export { mark, release, reserve } from "../memory/arena";
export { findEndings, printEndings } from "../text/endings";
export { encodeLabels } from "../text/labels";
export { parseColumn } from "../text/parse-column";
export { printPValue } from "../text/print-number";
export { scanAnyRow, scanRows } from "../text/scan-rows";
export { writeColumns, writeRows } from "../text/write-rows";
