import { badValue, commonLength, type Parameter, readRows } from "../check/columns.js";
import { DiscreteFdrError } from "../errors.js";
import { COUNT_RULE } from "../laws/law.js";
import type { Kernels } from "../wasm/generated/counts.js";
import { output, type Region, type Workspace } from "../wasm/workspace.js";
import type { Samples } from "./matrix.js";
import { MOST_DISPERSION } from "./options.js";

/** The exact test's limit. */
const MOST_TOTAL = 2 ** 31;

/** A checked matrix in a workspace. Its genes are the rows that have a count and lack nothing. */
export interface Experiment {
  workspace: Workspace<Kernels>;
  /** What the kernels know it by. */
  handle: number;
  genes: number;
  librarySizes: Float64Array;
  /** The row of each gene. */
  origins: Region<Uint32Array>;
  /** One a row; NaN where the row is missing. */
  totals: Region<Float64Array>;
  /** One a row. */
  dispersions: Region<Float64Array>;
  /** Room for another matrix of the same size. */
  spare: Region<Float64Array>;
}

export function loadExperiment(workspace: Workspace<Kernels>, samples: Samples, dispersion: Parameter): Experiment {
  const { columns, groupStarts, rows } = samples;
  const raw = loadCounts(workspace, samples);
  const dispersions = loadDispersions(workspace, samples, dispersion);

  const totals = workspace.reserve(Float64Array, rows);
  const present = workspace.call.totalRows(raw, rows, columns.length, dispersions, totals);
  const row = workspace.call.firstOutOfRange(totals, rows, MOST_TOTAL, false);
  if (row >= 0) {
    const value = totals.view()[row];
    const message = `The counts of row ${row} add up to ${value}. The limit is 2^31.`;
    throw new DiscreteFdrError("limit-exceeded", message, {
      row,
      value,
      reason: `its counts add up to ${value}. The limit is 2^31.`,
    });
  }

  const counts = workspace.reserve(Float64Array, raw.length);
  const origins = workspace.reserve(Uint32Array, rows);
  const librarySizes = new Float64Array(columns.length);
  const genes = workspace.call.gatherGenes(raw, rows, columns.length, totals, counts, origins, output(librarySizes));
  if (present > 0 && librarySizes.includes(0)) throw emptyLibrary(columns[librarySizes.indexOf(0)][0]);

  const depths = workspace.reserve(Float64Array, columns.length);
  const handle = workspace.keep.createExperiment(counts, depths, genes, groupStarts);
  return { workspace, handle, genes, librarySizes, origins, totals, dispersions, spare: raw };
}

function loadCounts(workspace: Workspace<Kernels>, { columns, rows }: Samples): Region<Float64Array> {
  const raw = workspace.reserve(Float64Array, rows * columns.length);
  for (const [i, [name, column]] of columns.entries()) {
    readRows(name, column, 0, raw.view().subarray(i * rows, (i + 1) * rows));
  }
  const index = workspace.call.firstOutOfRange(raw, raw.length, Number.MAX_VALUE, true);
  if (index < 0) return raw;
  const [name] = columns[Math.floor(index / rows)];
  throw badValue("invalid-count", name, index % rows, raw.view()[index], COUNT_RULE);
}

function loadDispersions(workspace: Workspace<Kernels>, samples: Samples, given: Parameter): Region<Float64Array> {
  const target = workspace.reserve(Float64Array, samples.rows);
  if (typeof given === "number") {
    target.view().fill(given);
    return target;
  }
  commonLength([samples.columns[0], ["dispersion", given]]);
  readRows("dispersion", given, 0, target.view());
  const row = workspace.call.firstOutOfRange(target, samples.rows, MOST_DISPERSION, false);
  if (row < 0) return target;
  throw badValue("invalid-parameter", "dispersion", row, target.view()[row], `it must be from 0 to ${MOST_DISPERSION}`);
}

function emptyLibrary(column: string): DiscreteFdrError {
  const message = `Column ${column} has no counts, so it cannot be compared with the other samples. Leave it out.`;
  return new DiscreteFdrError("empty-library", message, { column });
}
