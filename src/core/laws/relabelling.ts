import { column, type Law } from "./law.js";

/** The outcome of each row's contest between labellings, as the statistics of ../design/ give it. */
export const relabelling = {
  title: "Relabelling",
  columns: {
    height: column("The best score, in 256ths"),
    labellings: column("Labellings"),
    result: column("1 for a win of the true labels, 2 for a loss, or else 0"),
    winner: column("A bit for each sample that the best labelling puts in the second group"),
  },
  options: {},
  kernel: (kernels) => kernels.useContests(),
  procedure: "relabel",
} satisfies Law;
