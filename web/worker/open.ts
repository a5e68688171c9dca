import type { FdrOptions } from "../../src/api/index.js";
import type { Source } from "../../src/io/index.js";
import { type Job, openJob, type Run } from "../../src/pipeline/index.js";
import { type Comparison, chooseComparison, openStudy, type StudyContrast } from "../../src/pipeline/study/index.js";
import { sourceOf } from "./inspect.js";
import type { JobRequest } from "./messages.js";

export interface OpenedRequest {
  job: Job;
  study?: { comparison: Comparison; contrast: StudyContrast };
}

/** Samples run as a study of one comparison, and one kind of rows. */
export async function openRequest(
  { settings, table, study }: JobRequest,
  options: FdrOptions,
  run: Run,
): Promise<OpenedRequest> {
  const [source, regions, genes] = [table, study?.regions, study?.genes].map((chosen) => chosen && sourceOf(chosen));
  if (!study) return { job: await openJob(settings, [[source as Source]], run) };
  const comparison = chooseComparison(study.sheet, study.choices);
  const data = source
    ? { table: source, columns: study.columns }
    : { lists: study.lists.map((list) => list.map(sourceOf)) };
  const opened = await openStudy({ comparison, data, settings, options, regions, genes, hasOneJob: true }, run).next();
  const contrast = opened.value as StudyContrast;
  return { job: Object.values(contrast.jobs)[0], study: { comparison, contrast } };
}
