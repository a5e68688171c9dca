// The worker's entry point. The build bundles it into one string, so that no bundler has to find a worker file.
import type { Nulls } from "../../exact/nulls.js";
import type { FdrSettings } from "../../procedures/options.js";
import type { Rows } from "../../tally/rows.js";
import { buffersIn, type Call, failureOf, type Reply } from "../messages.js";
import type { Job } from "../request.js";
import { scoreSlice } from "../slices.js";
import type { Part } from "./merge.js";
import { type Levels, Share } from "./share.js";
import { addPiece, analyzeWhole, type Piece } from "./whole.js";

/** A worker has one job at a time: all of it, or a share. */
let job: Job | undefined;
let share: Share | undefined;

function forget(_?: undefined): void {
  share?.end();
  share = undefined;
  job = undefined;
}

const operations = {
  forget,
  scoreSlice,

  beginWhole(skeleton: Job): void {
    forget();
    job = skeleton;
  },
  addPiece: (piece: Piece) => addPiece(job as Job, piece),
  analyzeWhole: (_?: undefined) => analyzeWhole(job as Job),

  beginShare({ nulls, rows, settings }: { nulls: Nulls; rows: number; settings: FdrSettings }): void {
    share = new Share(nulls, rows, settings);
  },
  tallyChunk({ start, rows, buffer }: { start: number; rows: Rows; buffer: Float64Array }): Float64Array {
    (share as Share).tally(start, rows);
    return buffer;
  },
  scoreShare: (_?: undefined) => (share as Share).score(),
  decide: (parts: Part[]) => (share as Share).decide(parts),
  takeLevels: (levels: Levels) => (share as Share).takeLevels(levels),
  writeChunk({ start, buffer }: { start: number; buffer: Float64Array }): Float64Array {
    (share as Share).write(start, buffer);
    return buffer;
  },
};

export type Operations = typeof operations;

/** A web worker's global scope, or Node's parent port. */
interface Port {
  addEventListener(type: "message", listener: (event: { data: Call }) => void): void;
  postMessage(reply: Reply, transfer: ArrayBuffer[]): void;
}

export function serve(port: Port): void {
  port.addEventListener("message", ({ data: { operation, argument } }) => {
    try {
      const result = operations[operation as keyof Operations](argument as never);
      port.postMessage({ result }, [...buffersIn(result)]);
    } catch (error) {
      port.postMessage({ failure: failureOf(error) }, []);
    }
  });
}
