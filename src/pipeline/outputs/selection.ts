// Which rows are written, and what the outputs for methylation need to know of them.

import { rows } from "../../core/wasm/generated/rows.js";
import { output } from "../../core/wasm/workspace.js";
import { Scratch } from "../../io/buffers.js";
import type { BlockBatch } from "../../io/table/batch.js";
import type { Batch } from "../../io/table/types.js";
import { LEVEL_EFFECTS, leadingIndex } from "../analyses/effects.js";
import type { OutputPlan } from "../worker/messages.js";
import type { DecidedBatch } from "./output.js";

const DIFFERENCE = leadingIndex(LEVEL_EFFECTS);

export const differencesOf = ({ effects }: DecidedBatch): Float64Array => effects()[DIFFERENCE];

/** Gives a function that marks the rows to write, or gives null for all. */
export function rowSelector({
  onlyDiscoveries,
  minDifference,
}: OutputPlan): (decided: DecidedBatch) => Uint8Array | null {
  const scratch = new Scratch();
  return (decided) => {
    const rejected = onlyDiscoveries ? decided.results().rejected : null;
    if (!minDifference) return rejected;
    const [differences, selected] = [
      differencesOf(decided),
      scratch.array("selected", Uint8Array, decided.batch.length),
    ];
    rows.run((w) => w.call.selectRows(differences, minDifference, rejected, selected.length, output(selected)));
    return selected;
  };
}

/** A site is one base, counted from 1. Tiles and regions have the coordinates of BED. */
export function boundsOf(batch: Batch): [starts: Float64Array, ends: Float64Array, firstBase: number] {
  const starts = batch.numbers(1);
  return (batch as BlockBatch).layout.columns[2] === "end" ? [starts, batch.numbers(2), 0] : [starts, starts, 1];
}

/** How the second group's level differs from the first's, by the sign of the difference plus one. */
export const DIRECTIONS = ["hypo", "equal", "hyper"];
