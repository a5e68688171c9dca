import { refuse } from "../errors.js";
import { column, type Law, STATISTIC_OPTIONS } from "./law.js";

export const fisher = {
  title: "Fisher's exact test",
  columns: {
    a: column("First sample, yes"),
    b: column("First sample, no"),
    c: column("Second sample, yes"),
    d: column("Second sample, no"),
  },
  options: {
    ...STATISTIC_OPTIONS,
    oddsRatio: {
      label: "Null odds ratio",
      help: "the null odds ratio",
      kind: "number",
      placeholder: "ratio",
      fallback: 1,
    },
    minOddsRatio: {
      label: "Least odds ratio",
      help: "test that the odds ratio differs from 1 by more than this factor",
      kind: "number",
      placeholder: "ratio",
      interval: "(1, 1e100]",
    },
  },
  rowOption: "oddsRatio",
  kernel: (kernels, { options: { minOddsRatio } }) =>
    minOddsRatio ? kernels.useMinOddsRatio(minOddsRatio as number) : kernels.useHypergeometric(),
  faults: { RangeTooLarge: () => "with minOddsRatio, a table's smallest margin may be at most 2^32" },
  checkOptions({ minOddsRatio, oddsRatio, alternative }): void {
    if (!minOddsRatio || (oddsRatio === 1 && alternative !== "blaker")) return;
    const other = oddsRatio === 1 ? "the alternative blaker" : "option ‹oddsRatio›";
    refuse(`Option ‹minOddsRatio› does not go with ${other}.`);
  },
  isBound: ({ options, alternative }) =>
    "minOddsRatio" in options && alternative !== "less" && alternative !== "greater",
  orientationBits: 2,
} satisfies Law;
