// Principal components from distances (classical scaling), so that two samples need only the rows that both cover.

export interface Component {
  /** Each sample's place along it. */
  scores: number[];
  /** Its share of the variance. */
  explained: number;
}

const ITERATIONS = 300;

export const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

function dot(first: number[], second: number[]): number {
  let sum = 0;
  for (let i = 0; i < first.length; i++) sum += first[i] * second[i];
  return sum;
}

/** The largest eigenvalue and its vector. With `shift` added to each, no negative one is the largest in size. */
function leading(matrix: number[][], shift: number): [number, number[]] {
  let vector = matrix.map((_, i) => Math.sin(1 + i * i));
  for (let step = 0; step < ITERATIONS; step++) {
    const next = matrix.map((row, i) => dot(row, vector) + shift * vector[i]);
    const norm = Math.sqrt(dot(next, next)) || 1;
    vector = next.map((value) => value / norm);
  }
  const image = matrix.map((row) => dot(row, vector));
  return [dot(image, vector), vector];
}

/** The first two. Each is signed so that the first sample is at or below 0. */
export function principalComponents(squaredDistances: number[][]): Component[] {
  const means = squaredDistances.map(mean);
  const overall = mean(means);
  let products = squaredDistances.map((row, i) => row.map((own, j) => (means[i] + means[j] - overall - own) / 2));
  const total = products.reduce((sum, row, i) => sum + row[i], 0);
  return [0, 1].map(() => {
    const [value, vector] = leading(products, Math.max(0, -leading(products, 0)[0]));
    products = products.map((row, i) => row.map((own, j) => own - value * vector[i] * vector[j]));
    const scale = Math.sqrt(Math.max(0, value)) * (vector[0] > 0 ? -1 : 1);
    return { scores: vector.map((part) => scale * part), explained: Math.max(0, value) / total || 0 };
  });
}
