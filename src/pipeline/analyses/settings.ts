import type { ColumnChoice, ReadOptions } from "../../io/index.js";

/** All that decides the p-values, as plain data. Each field is the command's flag of the same name. */
export interface Settings {
  /** The name of the analysis. */
  job: string;
  read?: ReadOptions;
  columns?: ColumnChoice[];
  midP?: boolean;
  /** The method is `relabel`, which changes the test too. `seed` is then that of its draws. */
  relabel?: boolean;
  seed?: number;
}
