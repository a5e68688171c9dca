// Times the JavaScript peer over a workload. See harness/peers.ts.
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import padjust from "@stdlib/stats-padjust";
import { readColumns } from "../child/columns.js";

const [, folder, rows, runs, answerFile] = process.argv.slice(2);
if (folder === undefined) {
  const { name, version } = createRequire(import.meta.url)("@stdlib/stats-padjust/package.json");
  console.log(name, version);
} else {
  const p = Array.from(readColumns(folder, Number(rows)).p);
  let answer: number[] = [];
  for (let run = 0; run < Number(runs); run++) {
    const start = performance.now();
    answer = padjust(p, "bh");
    console.log((performance.now() - start) / 1e3);
  }
  writeFileSync(answerFile, Float64Array.from(answer));
}
