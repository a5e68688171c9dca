// Wilcoxon's rank-sum test, exact with ties (Streitberg and Röhmel 1986). The law is the number of distinct values and
// their pattern, and the outcome is the sum of the first group's doubled ranks.
import { Span } from "../../memory/span";
import { Family, OUTCOME, record, row } from "../family";
import { Listed, lawSpace } from "../listed";
import { orderedP, orderOutcomes } from "../order-outcomes";
import { chooseSubset, isChosen } from "./subset";
import { doubledRank, largestSum, listRanks, MOST_SAMPLES, rankRow, reduceScores, scoreSums, scores } from "./ties";

/** C(34, 17) is below 2^32. */
const MOST_FOR_INTEGERS: i32 = 34;
/** After each table of counts, so that four vectors may run past its end. */
const PADDING: i32 = 16;

let firstSize = 0;
let samples = 0;
let origin = 0;
let unit = 1;
/** Where the counts for the subsets of each size start. */
const tableStarts = changetype<Span<i32>>(memory.data((MOST_SAMPLES + 2) * 4, 16));

export function useRankSum(first: i32, second: i32): void {
  firstSize = first;
  samples = first + second;
  Family.define(samples, fold, unfold, load);
}

function fold(): i32 {
  record[0] = f64(rankRow(row, samples, 0));
  let sum = 0;
  for (let i = 0; i < firstSize; i++) sum += doubledRank(i);
  record[OUTCOME] = f64(sum);
  return 0;
}

function listScores(law: Span<f64>): void {
  listRanks(law, samples);
  origin = scores[0];
  unit = reduceScores(samples, origin);
}

function scoreOf(outcome: f64): i32 {
  return (i32(outcome) - firstSize * origin) / unit;
}

function unfold(_orientation: i32): void {
  listScores(record);
  chooseSubset(samples, firstSize, firstSize, scoreOf(record[OUTCOME]));
  for (let i = 0, first = 0, second = firstSize; i < samples; i++) {
    row[isChosen[i] ? first++ : second++] = f64(scores[i]);
  }
}

function load(parameters: Span<f64>): void {
  listScores(parameters);
  Listed.begin(list, pOf);
}

function pOf(outcome: f64): f64 {
  Listed.complete();
  return orderedP(scoreOf(outcome) - scoreSums[firstSize]);
}

/** The number of sums from the least to the largest, for `count` of the first `length` scores. */
function sumCount(length: i32, count: i32): i32 {
  return largestSum(length, count) - scoreSums[count] + 1;
}

/** Counts the subsets for the smaller group. The other group's sums are the same in reverse. */
function list(): void {
  const smaller = min(firstSize, samples - firstSize);
  for (let count = 0; count <= smaller; count++) {
    tableStarts[count + 1] = tableStarts[count] + sumCount(samples - smaller + count, count) + PADDING;
  }
  const size = sumCount(samples, smaller);
  const weights = lawSpace(4 * size + tableStarts[smaller + 1]);
  if (samples <= MOST_FOR_INTEGERS) countSubsets<u32>(smaller, size, weights);
  else countSubsets<f64>(smaller, size, weights);
  const mean = (f64(firstSize) * f64(scoreSums[samples])) / f64(samples);
  orderOutcomes(weights, size, mean - f64(scoreSums[firstSize]), weights.from(size));
}

/** Takes in one score after another. Subsets that can no longer grow to the size `smaller` are left alone. */
function countSubsets<T>(smaller: i32, size: i32, weights: Span<f64>): void {
  const tables = changetype<Span<T>>(weights.from(4 * size));
  tables.clear(tableStarts[smaller + 1]);
  tables[0] = <T>1;
  for (let i = 0; i < samples; i++) {
    for (let count = min(i, smaller - 1); count >= max(0, smaller - (samples - i)); count--) {
      const source = tables.from(tableStarts[count]);
      const target = tables.from(tableStarts[count + 1] + scores[i] - scores[count]);
      const length = sumCount(i, count);
      if (ASC_FEATURE_SIMD) {
        for (let j = 0; j < length; j += 64 / sizeof<T>())
          inline.always(addVectors<T>(target.address(j), source.address(j)));
      } else {
        for (let j = 0; j < length; j++) target[j] += source[j];
      }
    }
  }
  const counts = tables.from(tableStarts[smaller]);
  for (let j = 0; j < size; j++) weights[smaller === firstSize ? j : size - 1 - j] = f64(counts[j]);
}

function addVectors<T>(target: usize, source: usize): void {
  v128.store(target, v128.add<T>(v128.load(target), v128.load(source)));
  v128.store(target, v128.add<T>(v128.load(target, 16), v128.load(source, 16)), 16);
  v128.store(target, v128.add<T>(v128.load(target, 32), v128.load(source, 32)), 32);
  v128.store(target, v128.add<T>(v128.load(target, 48), v128.load(source, 48)), 48);
}
