// What one shard says about ρ0 and about each sample. All sums are whole numbers, so shards merge to the same bits.

import { addMoments, type MomentSums } from "../../../core/design/moments.js";
import { DiscreteFdrError, type Warning } from "../../../core/errors.js";
import type { Source } from "../../../io/index.js";
import type { SampleSums } from "../../../io/sites/join-statistics.js";
import type { Run } from "../../run.js";
import { designOf } from "../design.js";
import { settingsToLabels } from "../labels.js";
import { measure, openFiles } from "./open.js";
import type { MethylationSettings } from "./settings.js";

const FORMAT = "discrete-fdr moments 1";
/** Of a sample that takes no part. */
const NO_SITES: SampleSums = { sites: 0, methylated: 0, reads: 0 };

export interface Moments {
  labels: Record<string, string>;
  /** As in a tally, they keep a shard from being counted twice. */
  parts: string[];
  sums: MomentSums;
  samples: SampleSums[];
}

export async function shardMoments(
  settings: MethylationSettings,
  sources: Source[][],
  run: Run,
): Promise<{ moments: Moments; warnings: Warning[] }> {
  const contrast = await openFiles(settings, sources, run);
  const { sites, design } = contrast;
  const { sums } = await measure(settings, contrast, run);
  const samples = designOf(settings).samples.map(
    ({ name }) => sites.sampleSums[design.samples.findIndex((own) => own.name === name)] ?? NO_SITES,
  );
  return { moments: { labels: settingsToLabels(settings), parts: [], sums, samples }, warnings: sites.warnings };
}

export const momentsText = ({ parts, ...others }: Moments): string =>
  `${JSON.stringify({ format: FORMAT, parts: others.sums.sites > 0 ? parts : [], ...others }, (_, value) => (typeof value === "bigint" ? String(value) : value))}\n`;

export function momentsFromBytes(bytes: Uint8Array): Moments {
  try {
    const { format, labels, parts, sums, samples } = JSON.parse(new TextDecoder().decode(bytes));
    const counts = [sums.sites, ...samples.flatMap((own: SampleSums) => [own.sites, own.methylated, own.reads])];
    if (format === FORMAT && counts.every(Number.isInteger) && JSON.parse(labels.design).length === samples.length)
      return { labels, parts: [...parts], sums: { sites: sums.sites, u: BigInt(sums.u), v: BigInt(sums.v) }, samples };
  } catch {
    // Whatever is wrong, the advice is the same.
  }
  throw new DiscreteFdrError("damaged-file", "This is not a whole file as the command moments writes it.");
}

export function mergeMoments(first: Moments, second: Moments): Moments {
  for (const name of Object.keys({ ...first.labels, ...second.labels })) {
    const [own, other] = [first, second].map(({ labels }) => labels[name] ?? "unset");
    const message = `The moments were made with different settings: ${name} is ${own} in one and ${other} in the other.`;
    if (own !== other) throw new DiscreteFdrError("incompatible-moments", message);
  }
  if (second.parts.some((part) => first.parts.includes(part)))
    throw new DiscreteFdrError(
      "duplicate-part",
      "This shard was merged already. If it only has the same content, give it a --part.",
    );
  const samples = first.samples.map(({ sites, methylated, reads }, i) => {
    const other = second.samples[i];
    return { sites: sites + other.sites, methylated: methylated + other.methylated, reads: reads + other.reads };
  });
  return {
    labels: first.labels,
    parts: [...first.parts, ...second.parts],
    sums: addMoments(first.sums, second.sums),
    samples,
  };
}
