import { gammaDraw, normalDraw, uniformBetween } from "../../math/random/continuous";
import { uniform } from "../../math/random/source";
import { span, zeros } from "../../memory/span";
import { rows } from "../rows";
import { drawReads, shifted, stratumOf } from "./replicates";

/** Islands and the sea between them come in runs of this many sites. */
const RUN_SITES: i32 = 30;
const LONGEST_REGION: f64 = 40.0;
/** No site lies further along than this many bases a site, so that a batch can start without the one before. */
const MOST_BASES_A_SITE: f64 = 200.0;

/**
 * CpGs in islands and between them, with `planted` regions of 4 to 40 sites that change. Each sample also departs from
 * its group over runs of about 15 sites, as real replicates do. It sets the truth itself.
 */
export function drawRegions(
  start: f64,
  chromosomeRows: f64,
  replicates: i32,
  strata: i32,
  depth: f64,
  planted: i32,
): void {
  const changes = zeros<f64>(rows.length);
  for (let region = 0; region < planted; region++) {
    const room = rows.length / planted;
    const sites = min(room, i32(4.0 * Math.pow(LONGEST_REGION / 4.0, uniform()) + 0.5));
    const first = region * room + i32(uniform() * f64(room - sites));
    for (let row = first, size = uniformBetween(0.1, 0.4); row < first + sites; row++) changes[row] = size;
  }
  const departures = span<f64>(2 * replicates + strata);
  let isIsland = false;
  let direction = 1.0;
  for (let row = 0, position = 0.0; row < rows.length; row++) {
    const index = (start + f64(row)) % chromosomeRows;
    if (row === 0 || index === 0.0) position = MOST_BASES_A_SITE * index;
    if (row % RUN_SITES === 0) isIsland = uniform() < 0.2;
    position = min(
      MOST_BASES_A_SITE * (index + 1.0),
      position + 2.0 + floor(-Math.log(uniform()) * (isIsland ? 10.5 : 128.5)),
    );
    rows.setReal(0, row, position);
    rows.isNull[row] = u8(changes[row] === 0.0);
    if (row === 0 || changes[row] !== changes[row - 1]) direction = isIsland ? 1.0 : -1.0;
    if (row === 0 || uniform() * 15.0 < 1.0) {
      const spread = 0.2 * Math.exp(0.75 * normalDraw());
      for (let i = 0; i < 2 * replicates + strata; i++)
        departures[i] = (i < 2 * replicates ? spread : 1.0) * normalDraw();
    }
    const first = shifted(0.5, (isIsland ? -2.5 : 1.5) + 0.7 * normalDraw());
    const second = changes[row] > 0.0 ? Math.max(0.01, Math.min(0.99, first + direction * changes[row])) : first;
    const coverage = (depth * gammaDraw(5.0)) / 5.0;
    for (let sample = 0; sample < 2 * replicates; sample++) {
      const ofStratum = strata > 0 ? departures[2 * replicates + stratumOf(sample, replicates, strata)] : 0.0;
      drawReads(
        sample,
        row,
        coverage,
        shifted(sample < replicates ? first : second, ofStratum + departures[sample] + 0.25 * normalDraw()),
      );
    }
  }
}
