// Appendix B of the weighted paper: the power of one negative binomial test whose size is known.
import { negativeBinomialTest } from "../../src/index.js";
import { type SimulateOptions, simulate } from "../../src/simulate/index.js";
import { table } from "./markdown.js";

const SIZES = [0.1, 0.3, 0.8, 1, 2, 4, 7];
const PROBABILITIES = [0.05, 0.2, 0.5, 0.8, 0.95];
const ODDS_RATIOS = [1.5, 3, 10];
const LEVELS = [0.01, 0.05, 0.1];
const ROWS = 2500;

export function measurePower(options: SimulateOptions, levels: number[]): number[] {
  const { p } = negativeBinomialTest(simulate("negative-binomial-power", options).columns);
  return levels.map((level) => p.filter((value) => value < level).length / p.length);
}

export function powerTable(): string {
  const rows = ODDS_RATIOS.flatMap((oddsRatio) =>
    PROBABILITIES.map((probability) => {
      const powers = SIZES.map((size) => measurePower({ rows: ROWS, oddsRatio, probability, size }, LEVELS));
      return [
        oddsRatio,
        probability,
        ...powers.map((cell) => cell.map((power) => Math.round(100 * power)).join(" / ")),
      ];
    }),
  );
  return table(["Odds ratio", "Probability", ...SIZES.map((size, i) => (i === 0 ? `Size ${size}` : `${size}`))], rows);
}
