import { hasAdjusted } from "../../api/fdr.js";
import { checkInto } from "../../api/into.js";
import { checkKeys, invalidOption, wholeNumber } from "../../core/check/options.js";
import { checkFdrOptions } from "../../core/procedures/options.js";
import type { StartWorker } from "../../threads/thread.js";
import { WorkerPool } from "../../threads/worker-pool.js";
import { type Notice, type OnProgress, reporter } from "./progress.js";
import { type AnalysisRequest, jobOf, type PoolResult } from "./request.js";
import { runSplit, splitOf } from "./split-job.js";
import { moveInto, runWhole } from "./whole-job.js";
import type { Operations, PoolWorker } from "./worker/serve.js";

const MOST_THREADS = 256;

export interface PoolOptions {
  /** The default is the number of cores. */
  threads?: number;
  /** How many jobs may wait for a thread. The default is 1,024. */
  maxQueue?: number;
}

export interface JobControl {
  /** Aborting rejects the job at once, with the signal's reason. */
  signal?: AbortSignal;
  onProgress?: OnProgress;
}

export class Pool {
  readonly #workers: WorkerPool<Operations>;

  /** @internal */
  constructor(start: StartWorker, cores: number, options: PoolOptions) {
    checkKeys(options, ["threads", "maxQueue"]);
    const threads = wholeNumber("threads", options.threads, 1, Math.min(cores, MOST_THREADS));
    if (threads > MOST_THREADS) throw invalidOption("threads", `at most ${MOST_THREADS}`, threads);
    this.#workers = new WorkerPool(start, threads, wholeNumber("maxQueue", options.maxQueue, 0, 1024));
  }

  /**
   * A test and `fdr` off this thread, with the same bits as the synchronous calls. A large job takes all threads that
   * are free. The columns are read while the job runs, so leave them unchanged until it settles.
   *
   * @example const { discoveries } = await pool.analyze({ test: "fisher", counts: { a, b, c, d }, method: "heyse" });
   */
  async analyze(request: AnalysisRequest, control: JobControl = {}): Promise<PoolResult> {
    checkKeys(control, ["signal", "onProgress"]);
    const { signal, onProgress } = control;
    if (signal !== undefined && typeof signal?.throwIfAborted !== "function")
      throw invalidOption("signal", "an AbortSignal", signal);
    if (onProgress !== undefined && typeof onProgress !== "function")
      throw invalidOption("onProgress", "a function", onProgress);
    const job = jobOf(request);
    const split = splitOf(job);
    const { into = {} } = request;
    const checkIntoFor = (rows: number): void => {
      if (request.into === undefined) return;
      checkInto(into, ["p", "adjusted", "rejected"], rows, hasAdjusted(checkFdrOptions(job.fdrOptions)), job);
    };
    if (split) checkIntoFor(split.rows.length);
    const report = reporter(onProgress, signal);
    const run = async (workers: PoolWorker[]): Promise<PoolResult> => {
      let analysis = split && (await runSplit(split, into, workers, report));
      if (!analysis) {
        analysis = await runWhole(job, workers[0], report);
        checkIntoFor(analysis.p.length);
        analysis = await moveInto(analysis, into, report);
      }
      report("done");
      return analysis;
    };
    return this.#workers.run(split ? this.#workers.size : 1, signal, run, (notice: Notice) => report(...notice));
  }

  /** Refuses new jobs, lets the accepted ones finish, and stops the workers. */
  close(): Promise<void> {
    return this.#workers.close();
  }
}
