// The worker's entry point. The build bundles it into one string, so that no bundler has to find a worker file.
import { decideClasses } from "../../../api/fdr.js";
import type { EncodedP } from "../../../core/classes/encoded-p.js";
import { ResultReader, type ResultTable } from "../../../core/classes/results.js";
import { type Counted, TestedClasses } from "../../../core/classes/tested-classes.js";
import type { Core, Nulls } from "../../../core/laws/nulls.js";
import type { FdrSettings } from "../../../core/procedures/options.js";
import { core } from "../../../core/wasm/generated/core.js";
import { type Port, serveOperations } from "../../../threads/serve.js";
import type { Worker } from "../../../threads/worker.js";
import { partitionWorker } from "../../worker/partition.js";
import type { ChunkResults, CopiedChunk } from "../chunks.js";
import type { PoolJob } from "../request.js";
import { type InStage, stagesTelling } from "./notices.js";
import { addPiece, analyzeWhole, type ColumnPart } from "./whole.js";

/** A worker has one job at a time: all of it, or a partition of its rows. */
let state: { job?: PoolJob; loan?: ReturnType<typeof core.borrow>; reader?: ResultReader } = {};
let inStage: InStage;

/** The shared workspace, whose memory is warm from the last job. */
function workspace(): Core {
  state.loan ??= core.borrow();
  return state.loan.workspace;
}

const { operations: stages, partition } = partitionWorker(workspace);

const operations = {
  ...stages,

  forget(_?: undefined): void {
    stages.closePartition();
    state.loan?.giveBack();
    state = {};
  },

  beginWhole(skeleton: PoolJob): void {
    operations.forget();
    state.job = skeleton;
  },
  addPiece: (piece: ColumnPart) => addPiece(state.job as PoolJob, piece),
  analyzeWhole: (_?: undefined) => analyzeWhole(state.job as PoolJob, inStage),

  countChunk(chunk: CopiedChunk): CopiedChunk {
    partition().count(chunk.rows, chunk.rowIds);
    return chunk;
  },
  decide: (task: { nulls: Nulls; counted: Counted; encoded: EncodedP; settings: FdrSettings }) =>
    inStage("deciding", () => decideClasses(new TestedClasses(task.nulls, task.counted, task.encoded), task.settings)),
  takeResults({ results, classOfId }: { results: ResultTable; classOfId: Uint32Array }): void {
    state.reader = new ResultReader(results, workspace(), classOfId);
  },
  writeChunk(chunk: { rowIds: Uint32Array; results: ChunkResults }): typeof chunk {
    state.reader?.write(chunk.rowIds, chunk.results);
    return chunk;
  },
};

export type Operations = typeof operations;

export type PoolWorker = Worker<Operations>;

export function serve(port: Port): void {
  inStage = stagesTelling((notice) => port.postMessage({ notice }, []));
  serveOperations(port, operations);
}
