// Runs of nearby discoveries of one direction, as BED. Workers find them in each batch, and the caller joins those that
// meet at a batch's border.
import { rows as kernels } from "../../core/wasm/generated/rows.js";
import type { JobReader } from "../worker/job-reader.js";
import type { OutputPlan } from "../worker/messages.js";
import type { OutputWriter } from "./output.js";
import { boundsOf, DIRECTIONS, differencesOf, rowSelector } from "./selection.js";

/** False discoveries are scattered, so they make up much more of the shorter runs. */
const LEAST_ROWS = 3;
/** The most bases between two neighbours of a run. */
export const DMR_GAP = 300;

/** `sum` is that of the differences, in billionths. */
type DiscoveryRun = [chromosome: string, start: number, end: number, direction: number, rows: number, sum: number];

const FIELDS = 6;

/** It gives a line of JSON for each batch that has runs. */
export function runsWriter(_: JobReader, plan: OutputPlan): OutputWriter {
  const select = rowSelector({ ...plan, onlyDiscoveries: true });
  const { dmrGap = DMR_GAP } = plan;
  return {
    rows(decided) {
      const { batch } = decided;
      const selected = select(decided) as Uint8Array;
      if (!selected.includes(1)) return new Uint8Array();
      const { codes, labels } = batch.labels(0);
      const [bounds, differences] = [boundsOf(batch), differencesOf(decided)];
      const runs = kernels.run((workspace) => {
        const fields = workspace.reserve(Float64Array, FIELDS * batch.length);
        const length = workspace.call.findRuns(
          selected,
          codes,
          ...bounds,
          differences,
          batch.length,
          dmrGap,
          LEAST_ROWS,
          fields,
        );
        return Array.from({ length }, (_, i) => {
          const [code, ...others] = fields.from(FIELDS * i).view(FIELDS);
          return [labels[code], ...others];
        });
      });
      return new TextEncoder().encode(`${JSON.stringify(runs)}\n`);
    },
  };
}

/** BED6, then the number of discoveries and their mean difference. */
function lineOf([chromosome, start, end, direction, rows, sum]: DiscoveryRun): string {
  if (rows < LEAST_ROWS || direction === 0) return "";
  const score = Math.round(Math.abs(sum) / rows / 1e6);
  const mean = Math.round(sum / rows / 1e3) / 1e6;
  return `${[chromosome, start, end, DIRECTIONS[direction + 1], score, ".", rows, mean].join("\t")}\n`;
}

/** Turns what the workers gave, block after block, into the file's bytes. */
export class RunJoiner {
  private open: DiscoveryRun = ["", 0, 0, 0, 0, 0];

  constructor(private readonly gap: number = DMR_GAP) {}

  add(block: Uint8Array): Uint8Array {
    let text = "";
    for (const line of new TextDecoder().decode(block).split("\n").slice(0, -1)) {
      for (const [i, run] of (JSON.parse(line) as DiscoveryRun[]).entries()) {
        const [chromosome, start, end, direction, rows, sum] = this.open;
        const goesOn = i === 0 && run[0] === chromosome && run[3] === direction && run[1] - end <= this.gap;
        if (!goesOn) text += lineOf(this.open);
        this.open = goesOn ? [chromosome, start, run[2], direction, rows + run[4], sum + run[5]] : run;
      }
    }
    return new TextEncoder().encode(text);
  }

  end(): Uint8Array {
    return new TextEncoder().encode(lineOf(this.open));
  }
}
