import type { FdrOptions } from "../src/api/index.js";
import { analysisOf, settingsFor } from "../src/pipeline/index.js";
import { byId, saveAs } from "./dom.js";
import { Downloads } from "./downloads.js";
import { ResultView } from "./result/result.js";
import { showFailure, showProgress, showStatus } from "./status.js";
import { Cancelled, Client } from "./worker/client.js";
import type { Download, JobRequest } from "./worker/messages.js";

/** Relabelling and its seed change the test, and not only the procedure. */
const testOf = (options: FdrOptions): string => JSON.stringify(settingsFor(options));

/** The worker's counted input, and the result on show. A result that no longer answers the forms is greyed out. */
export class AnalysisPanel {
  readonly client = new Client((stage, fraction) => this.state !== "cancelling" && showProgress(stage, fraction));
  private readonly view: ResultView;
  private readonly downloads = new Downloads((download) => this.download(download), showFailure);
  private state: "empty" | "ready" | "deciding" | "writing" | "cancelling" = "empty";
  private isOutdated = false;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private restarting: ReturnType<typeof setTimeout> | undefined;
  /** The deciding or writing that is under way. */
  private work: Promise<unknown> | undefined;
  private preamble = "";
  /** The last run ended in an error, which another procedure may mend. */
  private hasFailed = false;
  private testedFor = "";
  private restart = async (): Promise<void> => {};

  constructor(
    private readonly procedure: () => FdrOptions,
    swapGroups: () => boolean,
  ) {
    const { client } = this;
    this.view = new ResultView(byId("result"), {
      source: {
        find: (query) => client.run("find", query),
        rowOf: (row) => client.run("rowOf", row),
        locusOf: (row) => client.run("locusOf", row),
      },
      onError: showFailure,
      downloads: this.downloads.elements,
      swapGroups,
      settled: () => this.settled(),
    });
  }

  /** Runs steps of the worker, and shows how they fail. */
  async attempt(stage: string, steps: () => Promise<void>): Promise<void> {
    showProgress(stage);
    await steps().catch(showFailure);
  }

  /** Stops all work and forgets the counted input. */
  reset(): void {
    this.client.stop();
    clearTimeout(this.restarting);
    this.hasFailed = false;
    this.state = "empty";
    byId("result").inert = true;
  }

  /** `preamble` is the command that makes the files, if one does. */
  start(planOf: () => JobRequest, preamble: string, keepsQuery = false): Promise<void> {
    this.reset();
    this.preamble = preamble;
    let hasShown = keepsQuery;
    return this.attempt("Reading", async () => {
      const plan = planOf();
      this.restart = () => this.start(planOf, preamble, hasShown);
      try {
        const options = this.procedure();
        this.testedFor = testOf(options);
        await this.client.run("count", plan, options);
      } catch (error) {
        this.hasFailed = !(error instanceof Cancelled);
        throw error;
      }
      this.view.reset(keepsQuery);
      hasShown = true;
      this.downloads.offer(analysisOf(plan.settings.job).reads === "sites");
      await this.decide();
    });
  }

  /** Applies the procedure's form. Changes that arrive while the worker is busy are taken together afterwards. */
  update(pause = 0): void {
    this.isOutdated = true;
    clearTimeout(this.timer);
    if (pause > 0) this.timer = setTimeout(() => this.update(), pause);
    else if (this.state === "ready") this.attempt("Fitting", () => this.decide());
    else if (this.state === "empty" && this.hasFailed) this.restart();
  }

  /** A file must hold what the forms ask for, also while a change of them waits for the typing to pause. */
  private async settled(): Promise<boolean> {
    while (this.state !== "empty" && (this.state !== "ready" || this.isOutdated)) {
      if (this.state === "ready") this.update();
      await this.work;
    }
    return !byId("result").inert;
  }

  cancel(): void {
    if (this.state === "writing") {
      this.state = "cancelling";
      this.client.abort();
    } else this.reset();
    showStatus("cancelled", "Cancelled.");
  }

  private async download(download: Download): Promise<void> {
    if (!(await this.settled())) return;
    await this.attempt("Writing", () =>
      this.inState("writing", async () => {
        const { file, warnings } = await this.client.run("download", download);
        if (this.state === "cancelling") return;
        if (file.size > 0) saveAs(download.name, file);
        const said =
          file.size > 0 ? `${download.name} was written.` : `${download.name} was not written: it would be empty.`;
        this.downloads.warn(file.size > 0 ? warnings : [said]);
        showStatus("done", said);
      }),
    );
    if (this.isOutdated) this.update();
  }

  /** A reset meanwhile has the last word. */
  private async inState(state: AnalysisPanel["state"], steps: () => Promise<void>): Promise<void> {
    this.state = state;
    const work = steps().finally(() => {
      if (this.state !== "empty") this.state = "ready";
    });
    this.work = work.catch(() => {});
    await work;
  }

  private async decide(): Promise<void> {
    await this.inState("deciding", async () => {
      do {
        this.isOutdated = false;
        await this.decideOnce().catch((error) => {
          if (error instanceof Cancelled) throw error;
          byId("result").inert = true;
          if (!this.isOutdated) throw error;
        });
      } while (this.isOutdated);
    });
    showStatus("done", "Done.");
  }

  private async decideOnce(): Promise<void> {
    const options = this.procedure();
    if (testOf(options) !== this.testedFor) {
      // This run must have unwound before the next one starts.
      this.reset();
      this.restarting = setTimeout(this.restart);
      throw new Cancelled();
    }
    const [findings, rows] = await this.client.run("decide", options);
    if (this.isOutdated) return;
    const result = byId("result");
    const isNew = result.hidden || result.inert;
    Object.assign(result, { hidden: false, inert: false });
    byId("preview").hidden = true;
    const shown = this.view.show({ ...findings, command: this.preamble + findings.command }, rows);
    // The forms come first, and would hide it.
    const { top } = result.getBoundingClientRect();
    if (isNew && (top < 0 || top > 0.4 * innerHeight)) byId("work").scrollIntoView();
    await shown;
    if (this.state === "empty") throw new Cancelled();
    if (!this.isOutdated) this.view.showDiagnostics(await this.client.run("diagnose"));
  }
}
