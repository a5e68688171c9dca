// The jobs of a study. They are those of the commands methylation and counts, on data that is read once.

import type { FdrOptions } from "../../api/index.js";
import { comparedOnly, type Design, membersOf, withoutUnpaired } from "../../core/design/design.js";
import { LEAST_LABELLINGS, labellingCount } from "../../core/design/relabel.js";
import { refuse, type Warning, warning } from "../../core/errors.js";
import { countMatrix } from "../../io/counts/read-counts.js";
import type { Source } from "../../io/index.js";
import { readGenes } from "../../io/regions/genes.js";
import { readRegions } from "../../io/regions/read-regions.js";
import type { Job, Settings } from "../analyses/analysis.js";
import { type CountsSettings, openGenes } from "../analyses/counts.js";
import { withGenes } from "../analyses/methylation/genes.js";
import { joinContrasts, openContrast } from "../analyses/methylation/open.js";
import { hasRegions, type MethylationSettings, relabelsRegions } from "../analyses/methylation/settings.js";
import { checkJob, jobOf, settingsFor } from "../open.js";
import { checkpoint, type Run } from "../run.js";
import type { Comparison } from "./comparison.js";
import { genesOfData, type StudyData, sitesOfData } from "./data.js";

export interface StudyRequest {
  comparison: Comparison;
  data: StudyData;
  /** Those of the analysis, without a design. */
  settings: Settings;
  /** Without a method, it is chosen for each design. */
  options: FdrOptions;
  genes?: Source;
  regions?: Source;
  /** Only the rows that the settings name are tested: sites, or else regions. */
  hasOneJob?: boolean;
}

/** One level against the baseline. */
export interface StudyContrast {
  design: Design;
  options: FdrOptions;
  /** Sites and then regions, or genes. */
  jobs: Partial<Record<"sites" | "regions" | "genes", Job>>;
  warnings: Warning[];
}

const SMALL_DESIGN_METHOD = "adbh-down";
/** Only relabelling can find regions and keep its error rate. Other methods test tiles of this width. */
const TILE_WIDTH = 1000;

interface Plan extends Pick<StudyContrast, "design" | "options" | "warnings"> {
  settings: MethylationSettings & CountsSettings;
}

function planContrast(design: Design, { settings: given, options: asked }: StudyRequest): Plan {
  const paired = comparedOnly(withoutUnpaired(design).design);
  const isTooSmall = asked.method === undefined && labellingCount(paired) < LEAST_LABELLINGS;
  const options = { ...asked, method: asked.method ?? (isTooSmall ? SMALL_DESIGN_METHOD : "relabel") };
  const sizes = membersOf(paired).map(({ length }) => length);
  const warnings = [];
  if (isTooSmall) {
    const found = `With ${sizes.join(" against ")} samples${paired.samples[0].stratum === undefined ? "" : " in these strata"}, the design is too small for relabelling, so the method is ${SMALL_DESIGN_METHOD}`;
    warnings.push(warning("small-design", `${found}. Its real FDR can be well above alpha.`));
  }
  const ofMethod = settingsFor(options);
  const { rho, dispersion } = given as Plan["settings"];
  const isUnreplicated = paired.samples.length === 2 && (rho ?? dispersion) === undefined;
  if (isUnreplicated && given.job === "counts")
    refuse(
      `${design.groups.join(" and ")} have one sample each, so the variation of genes between replicates is unknown. The command counts takes it as ‹--dispersion›.`,
    );
  const hasStrata = paired.samples[0].stratum !== undefined && !isUnreplicated;
  const keepsStrata = hasStrata && (given.job !== "counts" || ofMethod.relabel);
  if (hasStrata && !keepsStrata)
    warnings.push(
      warning(
        "unused-strata",
        `The method ${options.method} has no pairs or batches for counts, so ‹--within› was not used.`,
      ),
    );
  const settings = {
    ...given,
    ...ofMethod,
    design: isUnreplicated && !ofMethod.relabel ? undefined : paired.samples.map(({ group }) => group),
    strata: keepsStrata ? paired.samples.map(({ stratum = "" }) => stratum) : undefined,
  };
  const samples = design.samples.map((sample) =>
    hasStrata && !keepsStrata ? { ...sample, stratum: undefined } : sample,
  );
  return { design: { ...design, samples }, options, warnings, settings };
}

async function* geneContrasts(request: StudyRequest, plans: Plan[], run: Run): AsyncGenerator<StudyContrast> {
  for (const { settings, options } of plans) checkJob(settings, options);
  const { strand, round, read } = plans[0].settings;
  checkpoint(run, "Reading");
  const matrix = await genesOfData(request.data, request.comparison, { strand, round, read });
  for (const { settings, ...plan } of plans) {
    const compared = <Item>(items: Item[]): Item[] =>
      items.filter((_, i) => plan.design.groups.includes(plan.design.samples[i].group));
    const own = await countMatrix(matrix.table.name, {
      ...matrix,
      samples: compared(matrix.samples),
      counts: compared(matrix.counts),
    });
    yield { ...plan, jobs: { genes: jobOf(openGenes(settings, own, comparedOnly(plan.design), run), run) } };
  }
}

/** The settings of each job: the sites', and then the regions'. */
function siteSettings({ settings }: Plan, { hasOneJob }: StudyRequest): MethylationSettings[] {
  if (hasOneJob) return [settings];
  const found = settings.relabel ? { findRegions: true } : { tiles: TILE_WIDTH };
  return [
    { ...settings, tiles: undefined, regions: undefined },
    hasRegions(settings) ? settings : { ...settings, ...found },
  ];
}

async function* siteContrasts(request: StudyRequest, plans: Plan[], run: Run): AsyncGenerator<StudyContrast> {
  for (const plan of plans) for (const settings of siteSettings(plan, request)) checkJob(settings, plan.options);
  // A bad line in a small file is found before the long work.
  const genes = request.genes && (await readGenes(request.genes));
  const file = request.regions && (await readRegions(request.regions));
  const { lists, warnings } = await sitesOfData(request.data, request.comparison, request.settings.read);
  // Relabelled regions take more sites than are tested one by one, and so need a table of their own.
  const tables = plans.flatMap((plan) =>
    [...new Set(siteSettings(plan, request).map(relabelsRegions))].map((takesAnyTwo) => ({ plan, takesAnyTwo })),
  );
  const joined = await joinContrasts(
    plans[0].settings,
    tables.map(({ plan }) => plan.design),
    lists,
    run,
    tables.map(({ takesAnyTwo }) => takesAnyTwo),
  );
  for (const plan of plans) {
    const own = joined.filter((_, i) => tables[i].plan === plan);
    const jobs: StudyContrast["jobs"] = {};
    for (const [i, settings] of siteSettings(plan, request).entries()) {
      const rows = hasRegions(settings) ? "regions" : "sites";
      const ofSites = settings.relabel ? (jobs.sites?.settings as MethylationSettings | undefined) : undefined;
      const { rho } = ofSites ?? settings;
      const opened = await openContrast({ ...settings, rho }, { ...(own[i] ?? own[0]), file }, run);
      jobs[rows] = jobOf({ ...withGenes(opened, genes, own[0].sites), groupNames: plan.design.groups }, run);
    }
    yield { ...plan, warnings: [...warnings, ...plan.warnings], jobs };
  }
}

/** In the order of the comparison's designs. */
export function openStudy(request: StudyRequest, run: Run): AsyncGenerator<StudyContrast> {
  const plans = request.comparison.designs.map((design) => planContrast(design, request));
  return (request.settings.job === "counts" ? geneContrasts : siteContrasts)(request, plans, run);
}
