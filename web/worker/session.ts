import type { FdrOptions } from "../../src/api/index.js";
import { withProcedureInput } from "../../src/api/input.js";
import { Tests } from "../../src/api/tests/tests.js";
import { emptyDecisions, expandDecisions, type RowDecisions } from "../../src/core/classes/expand.js";
import { rowIdMerger } from "../../src/core/classes/merge.js";
import { testedClassesOf } from "../../src/core/classes/procedure-input.js";
import type { TestedClasses } from "../../src/core/classes/tested-classes.js";
import { concatenate } from "../../src/core/concatenate.js";
import type { Warning } from "../../src/core/errors.js";
import { lawOf } from "../../src/core/laws/table.js";
import { checkFdrOptions } from "../../src/core/procedures/options.js";
import { PROCEDURES } from "../../src/core/procedures/table.js";
import { recycle } from "../../src/io/buffers.js";
import { ALL_DIGITS } from "../../src/io/output/added-columns.js";
import { type Kept, loadKept } from "../../src/io/store.js";
import {
  asStage,
  type Control,
  type CountedInput,
  checkSubsets,
  countRows,
  type Decision,
  decide,
  inlineRun,
  loadRows,
  refuseEmpty,
  resultHeader,
  summarize,
  writeResults,
} from "../../src/pipeline/index.js";
import { once } from "../../src/pipeline/once.js";
import { summarizeStudy } from "../../src/pipeline/study/index.js";
import { blockViewer } from "../../src/views/run/block-viewer.js";
import { diagnoser } from "../../src/views/run/diagnostics.js";
import { findingsOf, traitsOf } from "../../src/views/run/findings.js";
import { lociOf } from "../../src/views/run/loci.js";
import { RowTable } from "../../src/views/run/row-table.js";
import type { Diagnostics, Findings, Locus, RowViews } from "../../src/views/run/types.js";
import { viewingOf, viewRows } from "../../src/views/run/view-rows.js";
import { type ShownRows, shownRows } from "../result/source.js";
import { labelled } from "../setup/labels.js";
import { commandOf } from "./command.js";
import type { Download, JobRequest, Tasks } from "./messages.js";
import { type OpenedRequest, openRequest } from "./open.js";

/** Past either of these, the table holds only the rows that a report would. */
const MOST_ROWS = 30_000_000;
const MOST_TEXT_BYTES = 2 ** 31;

function fitsInMemory({ job, rows }: CountedInput): boolean {
  const { preview } = job.table;
  return rows <= MOST_ROWS && (preview.join().length / Math.max(1, preview.length)) * rows <= MOST_TEXT_BYTES;
}

const wordedWarning = ({ parts, message }: Warning): string => labelled(parts ?? [message]);

/** A job's counted input and its rows, which are kept so that another procedure reads nothing. */
export class Session {
  table!: RowTable;
  private rows: RowViews | undefined;
  private procedure!: { options: FdrOptions; decision: Decision };
  private diagnosticsOf: ReturnType<typeof diagnoser> | undefined;
  /** The same input with plain p-values sorted, once for all procedures and views that need that. */
  private readonly ranked = once((): CountedInput => {
    const { counted } = this;
    if (!(counted.input instanceof Float64Array)) return counted;
    return { ...counted, input: new Tests(withProcedureInput(counted.input, testedClassesOf)) };
  });

  /** The rows' ids in the merged classes, which give their results under any procedure. */
  private readonly rowIds = once(async (): Promise<Uint32Array> => {
    const { blocks, classOfId = [], input } = this.counted;
    const kept = await Promise.all(blocks.map(({ rowIds }) => loadKept(rowIds as Kept)));
    const merge = rowIdMerger(classOfId[0], (input as TestedClasses).orientationBits);
    const pieces = kept.map(({ buffer }, i) => merge(new Uint32Array(buffer, 0, blocks[i].rows)));
    return concatenate(Uint32Array, pieces).values;
  });

  private constructor(
    private readonly plan: JobRequest,
    private readonly counted: CountedInput,
    private readonly study: OpenedRequest["study"],
  ) {}

  static async open(plan: JobRequest, options: FdrOptions, control: Control): Promise<Session> {
    const { job, study } = await openRequest(plan, options, inlineRun(control, { openViewer: blockViewer }));
    // Plain p-values nearly all differ, so counting them gains nothing.
    const counted = lawOf(job.test).isUniform ? await loadRows(job) : await countRows(job);
    refuseEmpty(await job.notes());
    return new Session(plan, counted, study);
  }

  async decide(options: FdrOptions): Promise<[Findings, ShownRows]> {
    const { plan } = this;
    const { method, tests } = checkFdrOptions(options);
    const counted = PROCEDURES[method].rule && tests === undefined ? this.counted : this.ranked();
    const { job } = counted;
    const decision = decide(counted, options);
    this.procedure = { options, decision };
    if (this.rows && !this.rows.listed.rowNumbers) {
      this.rows.decisions = await this.decisionsOf(decision, this.rows.decisions);
      this.rows.directions = this.table.decide(this.rows.decisions);
    } else {
      this.rows = await viewRows({
        counted,
        decision,
        viewing: viewingOf({ counted, decision }, fitsInMemory(counted)),
      });
      this.table = new RowTable(this.rows.listed);
      this.table.decide(this.rows.decisions);
    }
    const notes = await job.notes();
    const summary = summarize(counted, decision.summary, { options, notes });
    const study = this.study && summarizeStudy(this.study.comparison, this.study.contrast, { sites: summary });
    const files = [plan.table ?? [], ...(plan.study?.lists ?? [])].flat().map(({ path }) => path);
    const findings = findingsOf({ summary, options, notes, job, study }, traitsOf(job), wordedWarning);
    return [{ ...findings, files, command: commandOf(plan, options) }, shownRows(this.rows, this.table)];
  }

  /** They overwrite the earlier ones, since fresh memory is slow to touch. */
  private async decisionsOf(decision: Decision, earlier: RowDecisions): Promise<RowDecisions> {
    if ("byRow" in decision) return decision.byRow;
    const { adjustedValues, shift, alpha, hasAdjusted } = decision.byClass;
    const decisions = emptyDecisions(this.counted.rows, hasAdjusted, earlier);
    expandDecisions({ rowIds: await this.rowIds(), shift }, adjustedValues, alpha, decisions);
    return decisions;
  }

  async locusOf(row: number): Promise<Locus | undefined> {
    return (await lociOf(this.counted.job, [this.table.rowOf(row)]))[0];
  }

  diagnose(): Diagnostics {
    const { job } = this.counted;
    return asStage(job.run, "Comparing methods", () => {
      this.diagnosticsOf ??= diagnoser(this.ranked(), traitsOf(job));
      return this.diagnosticsOf(this.procedure.options);
    });
  }

  async download({ name: _, ...plan }: Download): ReturnType<Tasks["download"]> {
    const { counted } = this;
    const output = { ...plan, style: { separator: ",", digits: ALL_DIGITS } };
    const warnings = checkSubsets(counted.job, plan.minDifference, plan.kind === "dmr");
    // The browser may keep a blob on disk, and each holds a copy, so the writer can reuse its buffer.
    const parts = output.kind === "table" ? [new Blob([resultHeader(counted.job, ",")])] : [];
    for await (const [bytes] of writeResults(counted.job, [output], { counted, decision: this.procedure.decision })) {
      parts.push(new Blob([bytes as Uint8Array<ArrayBuffer>]));
      recycle(bytes);
    }
    return { file: new Blob(parts, { type: "application/octet-stream" }), warnings: warnings.map(wordedWarning) };
  }
}
