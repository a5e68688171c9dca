import { type ClassList, orientationBitsOf } from "../../core/classes/class-list.js";
import { BLOCK_ROWS, ClassTable } from "../../core/classes/class-table.js";
import { mergeLists } from "../../core/classes/merge.js";
import { orientationsOfList } from "../../core/classes/orientations.js";
import { DiscreteFdrError } from "../../core/errors.js";
import { storedRows, storedWidth } from "../../core/laws/rows.js";
import { core } from "../../core/wasm/generated/core.js";
import { classRecords, damaged, readFile, writeFile } from "./container.js";
import { nullsOfSetup, type Setup } from "./setup.js";

/** With its slots, a fuller table and its sorting would not fit in 4 GiB. */
export const MOST_CLASSES = 2 ** 25 - 2 ** 13;

export function checkClassCount(classes: number): void {
  if (classes <= MOST_CLASSES) return;
  const message =
    "A tally holds up to 33 million distinct classes, and these rows have more. Nearly all rows are distinct, so a tally saves nothing: hold the rows instead, with fdr or the command's --in-memory.";
  throw new DiscreteFdrError("limit-exceeded", message);
}

/** All that a tally file holds. */
export interface TallyContent {
  setup: Setup;
  /** With the orientations. */
  list: ClassList;
  parts: string[];
  rows: number;
  missing: number;
  /** Hashes of the files that the rows came from, if the command counted them all. */
  inputs?: string[];
  /** The command found that the test's null laws do not quite hold for some of the rows. */
  isApproximate?: boolean;
}

export function writeTally({ setup, list, parts, rows, missing, inputs, isApproximate }: TallyContent): Uint8Array {
  checkClassCount(list.counts.length);
  const { slots, counts } = orientationsOfList(list, orientationBitsOf(nullsOfSetup(setup)));
  const header = { parts, rows, missing, inputs, approximate: isApproximate || undefined };
  return writeFile("tally", setup, header, classRecords(setup, list, slots, [counts]));
}

export function readTally(bytes: Uint8Array | ArrayBuffer): TallyContent {
  return readFile("tally", bytes, ({ setup, header, records: { count, blocks } }) => {
    const nulls = nullsOfSetup(setup);
    const width = storedWidth(nulls);
    const { list } = core.run((workspace) => {
      const expected = Math.min(MOST_CLASSES, (count >>> orientationBitsOf(nulls)) + BLOCK_ROWS);
      const table = new ClassTable(workspace, nulls, BLOCK_ROWS, expected, true);
      for (const columns of blocks()) {
        table.count(table.locate(storedRows(nulls, setup.options, columns), 0, true), 1, columns[width]);
      }
      return mergeLists(nulls, [table.list()]);
    });
    const { parts, rows, missing, inputs } = header as Omit<TallyContent, "setup" | "list">;
    if (list.counts.reduce((sum, own) => sum + own, missing) !== rows) {
      throw damaged("tally", "its counts do not add up to its rows");
    }
    const isApproximate = header.approximate === true;
    return { setup, list, parts: parts.map(String), rows, missing, inputs: inputs?.map(String), isApproximate };
  });
}
