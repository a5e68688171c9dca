// Settings as the labels of a tally. One label a setting lets a refusal to merge name the setting that differs.

import type { Settings } from "./analysis.js";
import { ANALYSES, analysisOf } from "./table.js";

type Labels = Record<string, string>;

/** A default gets no label, whether or not it was spelled out. */
export function settingsToLabels({ read, ...others }: Settings): Labels {
  const { options } = analysisOf(others.job);
  const hasReadOptions = Object.values(read ?? {}).some((value) => value !== undefined);
  const given = Object.entries(hasReadOptions ? { ...others, read } : others).filter(
    ([name, value]) => value !== undefined && value !== options[name]?.fallback,
  );
  return Object.fromEntries(given.map(([name, value]) => [name, JSON.stringify(value)]));
}

/** Undefined for labels that the command did not write. */
export function settingsFromLabels(labels: Labels): Settings | undefined {
  try {
    const settings = Object.fromEntries(Object.entries(labels).map(([name, text]) => [name, JSON.parse(text)]));
    if (!Object.hasOwn(ANALYSES, settings.job)) return undefined;
    // What tally left to detection is settled.
    for (const [name, { isNegatable, fallback }] of Object.entries(analysisOf(settings.job).options))
      if (isNegatable && fallback !== undefined) settings[name] ??= fallback;
    return settings as Settings;
  } catch {
    return undefined;
  }
}

/** Stored tallies may have labels for defaults. */
export function withoutDefaults(labels: Labels): Labels {
  const settings = settingsFromLabels(labels);
  return settings ? settingsToLabels(settings) : labels;
}
