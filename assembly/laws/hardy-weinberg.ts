// The heterozygotes given the allele counts (Wigginton, Cutler and Abecasis 2005). With x = ⌊het / 2⌋ the genotypes are
// (s − x, 2x + parity, s − x + gap): the law is (s, gap, parity, 0) and x runs from 0 to s.
import { deviance } from "../math/deviance";
import { productDifference } from "../math/exact-product";
import { stirlingError, stirlingFactor } from "../math/stirling";
import { Span } from "../memory/span";
import { checkTotal, countAt, LARGEST_TOTAL } from "./checks";
import { Family, OUTCOME, record, row, setRecord } from "./family";
import { EXACT_FACTOR, Law } from "./law";

let gap: f64 = 0.0;
let parity: f64 = 0.0;

export function useHardyWeinberg(): void {
  Family.define(3, fold, unfold, load);
  Family.usualParameter = 0.0;
  Family.margin = minorAlleles;
}

function fold(): i32 {
  const first = countAt(0);
  const het = countAt(1);
  const second = countAt(2);
  checkTotal(first + het + second, LARGEST_TOTAL, 3);
  const x = Math.floor(0.5 * het);
  setRecord(x + (first < second ? first : second), Math.abs(first - second), het - 2.0 * x, 0.0, x);
  return 0;
}

function unfold(_orientation: i32): void {
  row[0] = record[0] - record[OUTCOME];
  row[1] = 2.0 * record[OUTCOME] + record[2];
  row[2] = row[0] + record[1];
}

function minorAlleles(parameters: Span<f64>, _orientation: i32, axis: i32): f64 {
  return axis === 0 ? 2.0 * parameters[0] + parameters[2] : 0.0;
}

/** 4uv / ((h+1)(h+2)) is uv / ((x+1)(x + parity + ½)). */
function load(parameters: Span<f64>): void {
  const s = parameters[0];
  gap = parameters[1];
  parity = parameters[2];
  Law.begin(s, 1.0, logPmf);
  Law.peak = peak;
  Law.setRise(s, -1.0, s + gap, -1.0);
  Law.setFall(parity + 0.5, 1.0, 0.0);
  Law.hasExactRatios = 2.0 * s + gap < EXACT_FACTOR;
  Law.mode = Math.floor(((s + 1.0) * (s + gap + 1.0)) / (2.0 * s + gap + parity + 1.5));
  const rare = s - Law.mode + 0.5;
  Law.spread = 1.0 / Math.sqrt(2.0 / (Law.mode + 0.5) + 1.0 / rare + 1.0 / (rare + gap));
}

function logPmf(x: f64): f64 {
  return pmf(x, true);
}

function peak(): f64 {
  return inline.always(pmf(Law.mode, false));
}

/** The multinomial probability of the genotypes over the binomial one of the alleles, in saddle-point form. */
function pmf(x: f64, asLogarithm: bool): f64 {
  const u = Law.high - x;
  const h = 2.0 * x + parity;
  const v = u + gap;
  const n = u + h + v;
  const minor = 2.0 * u + h;
  const major = 2.0 * v + h;
  if (minor === 0.0) return asLogarithm ? 0.0 : 1.0;
  const excess = productDifference(4.0 * u, v, h, h) / (4.0 * n);
  const distance = inline.always(
    deviance(u, (minor * minor) / (4.0 * n), excess) +
      deviance(v, (major * major) / (4.0 * n), excess) +
      deviance(h, (minor * major) / (2.0 * n), -2.0 * excess),
  );
  const alleleError = inline.always(
    stirlingError(minor) + stirlingError(major) + stirlingError(n) - stirlingError(2.0 * n),
  );
  const genotypeError = inline.always(stirlingError(u) + stirlingError(h) + stirlingError(v));
  const factor =
    (0.5 * stirlingFactor(minor) * stirlingFactor(major)) / (stirlingFactor(u) * stirlingFactor(h) * stirlingFactor(v));
  const exponent = alleleError - genotypeError - distance;
  return asLogarithm ? 0.5 * Math.log(factor) + exponent : Math.sqrt(factor) * Math.exp(exponent);
}
