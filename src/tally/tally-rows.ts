import type { Nulls } from "../exact/nulls.js";
import { core } from "../wasm/generated/core.js";
import { updated } from "../wasm/workspace.js";
import { Census } from "./census.js";
import { BLOCK_ROWS, ClassTable, type Listing } from "./class-table.js";
import { concatenate } from "./concatenate.js";
import type { Rows } from "./rows.js";
import { type Classes, scoreListing } from "./scores.js";

/** When nearly every row is distinct, a full table is set aside and a new one begun, to stay within 4 GiB. */
export const TABLE_IDS = 2 ** 23 - BLOCK_ROWS;

/** Growing a table touches fresh memory, which costs more than starting too large. */
export const expectedClasses = (rows: number): number =>
  Math.min(Math.max(Math.min(rows + 1, 8000), rows >> 2), 2 ** 21 - 1);

export function tallyRows(nulls: Nulls, rows: Rows): Census {
  const rowCells = new Uint32Array(rows.length);
  const parts: Classes[] = [];
  let start = 0;
  let firstId = 0;
  const fillTable = (): Listing =>
    core.run((workspace) => {
      const stride = Math.min(BLOCK_ROWS, rows.length);
      const table = new ClassTable(workspace, nulls, stride, expectedClasses(rows.length), false);
      while (start < rows.length && table.idCount < TABLE_IDS) {
        const cells = table.add(rows, start);
        if (firstId > 0) workspace.call.addOffset(table.cells, cells.length, firstId << table.sideBits);
        rowCells.set(cells, start);
        start += cells.length;
      }
      return table.list();
    });
  return core.run(() => {
    do {
      parts.push(scoreListing(nulls, fillTable()));
      firstId += parts[parts.length - 1].idCount;
    } while (start < rows.length);
    return new Census(nulls, parts.length === 1 ? parts[0] : joinParts(parts), { rowCells });
  });
}

/** A law may then be listed more than once, which changes no sum. */
function joinParts(parts: Classes[]): Classes {
  let classes = 0;
  let idCount = 0;
  for (const { lawStart, ids, idCount: ownIds } of parts) {
    core.run(({ call }) => {
      call.addOffset(updated(lawStart), lawStart.length, classes);
      call.addOffset(updated(ids), ids.length, idCount);
    });
    classes += ids.length;
    idCount += ownIds;
  }
  const doubles = (field: "laws" | "counts" | "scores" | "p"): Float64Array =>
    concatenate(
      Float64Array,
      parts.map((part) => part[field]),
    ).values;
  const p = doubles("p");
  return {
    laws: doubles("laws"),
    lawStart: concatenate(
      Uint32Array,
      parts.map(({ lawStart }, i) => lawStart.subarray(i === 0 ? 0 : 1)),
    ).values,
    cdf: {
      t: parts[0].cdf.t,
      values: concatenate(
        Float64Array,
        parts.map(({ cdf }) => cdf.values),
      ).values,
    },
    counts: doubles("counts"),
    ids: concatenate(
      Uint32Array,
      parts.map(({ ids }) => ids),
    ).values,
    idCount,
    scores: parts.every((part) => part.scores === part.p) ? p : doubles("scores"),
    p,
  };
}
