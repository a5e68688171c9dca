import { checkKeys, invalidOption, wholeNumber } from "../input/options.js";
import { checkFdrOptions, type FdrOptions } from "../procedures/options.js";
import type { Tally } from "../streaming/tally.js";
import { Crew } from "./crew.js";
import { type OnProgress, reporter } from "./progress.js";
import { type Analysis, type AnalysisRequest, jobOf } from "./request.js";
import { joinSlices, lambdaOf, SLICES_A_THREAD, scoreOnThreads, sliceListing } from "./slices.js";
import { runSplit, splitOf } from "./split-job.js";
import type { StartWorker } from "./thread.js";
import { runWhole } from "./whole-job.js";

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
  readonly #crew: Crew;

  /** @internal */
  constructor(start: StartWorker, cores: number, options: PoolOptions) {
    checkKeys(options, ["threads", "maxQueue"]);
    const threads = wholeNumber("threads", options.threads, 1, Math.min(cores, MOST_THREADS));
    if (threads > MOST_THREADS) throw invalidOption("threads", `at most ${MOST_THREADS}`, threads);
    this.#crew = new Crew(start, threads, wholeNumber("maxQueue", options.maxQueue, 0, 1024));
  }

  /**
   * A test and `fdr` off this thread, with the same bits as the synchronous calls. A large job takes all threads that
   * are free. The columns are read while the job runs, so leave them unchanged until it settles.
   *
   * @example const { discoveries } = await pool.analyze({ test: "fisher", counts: { a, b, c, d }, method: "heyse" });
   */
  async analyze(request: AnalysisRequest, control: JobControl = {}): Promise<Analysis> {
    checkKeys(control, ["signal", "onProgress"]);
    const { signal, onProgress } = control;
    if (signal !== undefined && typeof signal?.throwIfAborted !== "function")
      throw invalidOption("signal", "an AbortSignal", signal);
    if (onProgress !== undefined && typeof onProgress !== "function")
      throw invalidOption("onProgress", "a function", onProgress);
    const job = jobOf(request);
    const split = splitOf(job);
    const report = reporter(onProgress, signal);
    return this.#crew.run(split ? this.#crew.size : 1, signal, async (hands) => {
      const analysis = (split && (await runSplit(split, hands, report))) ?? (await runWhole(job, hands[0], report));
      report("done");
      return analysis;
    });
  }

  /** @internal Computes a tally's p-values on all free threads, so that `fit` with these options finds them done. */
  async prepare(tally: Tally, options: FdrOptions, { signal, onProgress }: JobControl = {}): Promise<void> {
    const { nulls } = tally.table;
    const lambda = lambdaOf(checkFdrOptions(options));
    const listing = tally.table.list();
    const scored = await this.#crew.run(this.#crew.size, signal, (hands) => {
      const slices = sliceListing(listing, SLICES_A_THREAD * hands.length);
      return scoreOnThreads(hands, nulls, slices, lambda, (share) => onProgress?.(share, "testing"));
    });
    tally.census(joinSlices(nulls, listing, scored));
  }

  /** Refuses new jobs, lets the accepted ones finish, and stops the workers. */
  close(): Promise<void> {
    return this.#crew.close();
  }
}
