import { badValue, sameLength } from "../../check/columns.js";
import { BLOCK_ROWS } from "../../classes/class-table.js";
import { forEachBlock, type RowSlots } from "../../classes/expand.js";
import { listOrientations } from "../../classes/orientations.js";
import type { TestedClasses } from "../../classes/tested-classes.js";
import { core } from "../../wasm/generated/core.js";
import { output } from "../../wasm/workspace.js";
import type { GroupLabels } from "../settings.js";

/** Classes cut finer, so that all rows of a subclass fall in one group. They are listed law by law. */
export interface Subclasses {
  classOf: Uint32Array;
  counts: Float64Array;
  layout: RowSlots;
  /** Present if the caller labelled the rows. */
  grouping?: Grouping;
  /** The rows that have a p-value but no label, and so are in no subclass. */
  unlabelled?: number;
}

/** Each subclass's group, as a position in `labels`. */
export interface Grouping {
  groupOf: Uint32Array;
  labels: (string | number)[];
}

/** Mirror images share a class but may differ in their totals, which is what grouping goes by. */
export function subclassesByOrientation(tested: TestedClasses): Subclasses {
  const { ids, idCount } = tested.classes;
  const { classOf, slots, counts } = listOrientations(ids, tested.orientationBits, tested.rowIdCounts());
  return {
    classOf,
    counts,
    layout: { ...tested.layout, slots, slotCount: idCount << tested.orientationBits, shift: 0 },
  };
}

const NO_LABEL = 2 ** 32 - 1;

/** Numbers the distinct labels in sorted order, so that the result does not depend on the order of the rows. */
function codeLabels(tested: TestedClasses, given: GroupLabels): { codes: Uint32Array; labels: (string | number)[] } {
  const labelAt = (row: number): string | number | undefined => {
    const label = given[row];
    if (label === null || label === undefined || label === "" || Number.isNaN(label)) return undefined;
    if (typeof label === "string" || typeof label === "number") return label;
    if (typeof label === "bigint") return Number.isSafeInteger(Number(label)) ? Number(label) : String(label);
    if (tested.lawOfRow(row) < 0) return undefined;
    throw badValue("invalid-option", "groups", row, label, "a label must be a string or a number");
  };
  const distinct = new Set<string | number | undefined>();
  for (let row = 0; row < given.length; row++) distinct.add(labelAt(row));
  const found = [...distinct];
  const labels = [
    ...found.filter((label) => typeof label === "number").sort((first, second) => first - second),
    ...found.filter((label) => typeof label === "string").sort(),
  ];
  const codeOf = new Map<unknown, number>(labels.map((label, code) => [label, code]));
  const codes = new Uint32Array(given.length);
  for (let row = 0; row < given.length; row++) codes[row] = codeOf.get(labelAt(row)) ?? NO_LABEL;
  return { codes, labels };
}

export function subclassesByLabel(tested: TestedClasses, given: GroupLabels): Subclasses {
  const rows = sameLength({ p: tested.rowIds(), groups: given });
  const { codes, labels } = codeLabels(tested, given);
  const { classes, orientationBits } = tested;
  const rowIds = tested.rowIds().slice();
  return core.run((workspace) => {
    const { keep, call } = workspace;
    const classOfId = workspace.reserve(Int32Array, classes.idCount);
    const keys = workspace.reserve(BigUint64Array, BLOCK_ROWS);
    const subclasses = workspace.reserve(Uint32Array, BLOCK_ROWS);
    call.invertIndex(classes.ids, classes.ids.length, classOfId, classes.idCount);
    keep.openTable(classes.ids.length, 0, false, false);
    forEachBlock(rows, (start, length) => {
      const end = start + length;
      call.labelKeys(classOfId, rowIds.subarray(start, end), orientationBits, codes.subarray(start, end), length, keys);
      subclasses.view().fill(0);
      keep.findRowIds(keys, length, true, subclasses);
      call.weighRowIds(subclasses, length, null, 1);
      rowIds.set(subclasses.view(length), start);
    });
    const slotCount = call.tableSize();
    const [classOf, groupOf, slots] = [0, 1, 2].map(() => new Uint32Array(slotCount - 1));
    const counts = new Float64Array(slotCount - 1);
    call.listLabels(output(classOf), output(groupOf), output(slots), output(counts));
    const unlabelled = tested.size - call.weightAbove(counts, counts, counts.length, 0);
    const layout = { slots, slotCount, shift: 0, rowIds };
    return { classOf, counts, grouping: { groupOf, labels }, unlabelled, layout };
  });
}
