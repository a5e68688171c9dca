// Relabelling straight from its definition, for designs whose labellings are all taken. A sample is { y, w, group, stratum }.
const sum = (values) => values.reduce((total, value) => total + value, 0);

export const siteSample = (x, n, rho) => ({
  y: 2 * Math.asin(Math.sqrt((x + 0.1) / (n + 0.2))),
  w: n === 0 ? 0 : n / (1 + ((n - 1) * rho) / 2),
});

export const pairedSamples = (samples) =>
  samples.filter(
    ({ w, stratum }) =>
      w > 0 &&
      [0, 1].every((group) =>
        samples.some((other) => other.w > 0 && other.stratum === stratum && other.group === group),
      ),
  );

const strataOf = (samples) =>
  [...new Set(samples.map(({ stratum }) => stratum))].map((name) =>
    [...samples.keys()].filter((i) => samples[i].stratum === name),
  );

/** Each is a group for every sample. The first is the true one. */
export function labellingsOf(samples) {
  const own = samples.map(({ group }) => group);
  const strata = strataOf(samples);
  const isEven = strata.every((members) => 2 * sum(members.map((i) => own[i])) === members.length);
  const others = Array.from({ length: 2 ** samples.length }, (_, bits) =>
    samples.map((_, i) => (bits >> i) & 1),
  ).filter(
    (groups) =>
      strata.every((members) => sum(members.map((i) => groups[i] - own[i])) === 0) &&
      !(isEven && groups[0] !== own[0]) &&
      String(groups) !== String(own),
  );
  return [own, ...others];
}

export function squaresOf(samples, groups) {
  let [total, gap, precision] = [0, 0, 0];
  for (const members of strataOf(samples)) {
    const weightOf = (group) => sum(members.filter((i) => groups[i] === group).map((i) => samples[i].w));
    const weight = weightOf(0) + weightOf(1);
    if (weight === 0) continue;
    const mean = sum(members.map((i) => samples[i].w * samples[i].y)) / weight;
    total += sum(members.map((i) => samples[i].w * (samples[i].y - mean) ** 2));
    gap += sum(members.map((i) => groups[i] * samples[i].w * (samples[i].y - mean)));
    precision += (weightOf(0) * weightOf(1)) / weight;
  }
  return { total, between: precision > 0 ? gap ** 2 / precision : 0 };
}

export function scoreOf(samples, groups) {
  const { total, between } = squaresOf(samples, groups);
  return (samples.length - strataOf(samples).length + 2.5) * -Math.log1p(-between / (4 + total));
}

/** From the scores of a row's labellings, the true one's first. */
export function contestOf(scores) {
  const rankOf = (score) => scores.filter((other) => other >= score * (1 - 1e-9) - 1e-20).length;
  const [best, half, rank] = [Math.max(...scores), Math.ceil(scores.length / 2), rankOf(scores[0])];
  const takesPart = scores.length >= 3 && rankOf(best) === 1;
  return {
    score: scores[0],
    height: Math.floor(256 * best) / 256,
    half,
    wins: takesPart && rank === 1,
    loses: takesPart && rank > scores.length - half,
  };
}

/** Undefined for a row without samples. */
export function contestOfRow(given) {
  const samples = pairedSamples(given);
  return samples.length > 0 ? contestOf(labellingsOf(samples).map((groups) => scoreOf(samples, groups))) : undefined;
}

export function adjustedValues(contests) {
  const parts = contests.filter((row) => row?.wins || row?.loses);
  const estimates = parts.map(({ height }) => {
    const above = parts.filter((row) => row.height >= height);
    const luck = Math.max(...above.map(({ half }) => 1 / half)) + sum(above.map(({ loses, half }) => loses / half));
    return { height, estimate: luck / Math.max(1, sum(above.map(({ wins }) => Number(wins)))) };
  });
  return contests.map((row) => {
    if (!row) return Number.NaN;
    return row.wins
      ? Math.min(1, ...estimates.filter(({ height }) => height <= row.height).map(({ estimate }) => estimate))
      : 1;
  });
}

/** `sites` has a list of [x, n] for each site, and `labels` a { group, stratum } for each sample. */
export function rangeSamples(sites, labels, rho) {
  const centred = sites.map((counts) => {
    const own = counts.map(([x, n]) => siteSample(x, n, rho));
    const mean = sum(own.map(({ y, w }) => w * y)) / sum(own.map(({ w }) => w));
    return own.map(({ y, w }) => ({ e: y - mean, w }));
  });
  return labels.map((label, i) => {
    const weight = sum(centred.map((site) => site[i].w));
    return {
      ...label,
      y: weight > 0 ? sum(centred.map((site) => site[i].w * site[i].e)) / weight : 0,
      w: weight / (1 + (weight * rho) / 4),
    };
  });
}

/** The first and the past-the-last site of each stretch. */
export function stretchesOf(positions, from = 0, to = positions.length) {
  const gap = (i) => positions[i] - positions[i - 1];
  const inner = Array.from({ length: to - from - 1 }, (_, i) => from + 1 + i);
  const middle = inner.filter((i) => 4 * (i - from) >= to - from && 4 * (to - i) >= to - from);
  const widest = Math.max(...middle.map(gap));
  const cut = inner.find((i) => gap(i) > 1000) ?? (to - from > 64 ? middle.find((i) => gap(i) === widest) : undefined);
  if (cut === undefined) return to - from >= 3 ? [[from, to]] : [];
  return [...stretchesOf(positions, from, cut), ...stretchesOf(positions, cut, to)];
}

export function contestOfStretch(sites, labels, rho) {
  const windows = [3, 4, 6, 8, 12, 16, 24, 32, 48, 64].flatMap((most) => {
    const length = Math.min(most, sites.length);
    const starts = [...sites.keys()].filter(
      (start) =>
        start + length === sites.length || (start + length < sites.length && start % Math.max(1, length >> 2) === 0),
    );
    return starts.map((start) => [start, start + length]);
  });
  const whole = rangeSamples(sites, labels, rho);
  const kept = pairedSamples(whole).map((sample) => whole.indexOf(sample));
  if (kept.length === 0) return undefined;
  const values = windows.map(([start, end]) =>
    rangeSamples(sites.slice(start, end), labels, rho).filter((_, i) => kept.includes(i)),
  );
  const scores = labellingsOf(pairedSamples(whole)).map((groups) => values.map((samples) => scoreOf(samples, groups)));
  return {
    ...contestOf(scores.map((own) => Math.max(...own))),
    window: windows[scores[0].indexOf(Math.max(...scores[0]))],
  };
}
