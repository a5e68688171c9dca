import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { scratchFolder, shell } from "../support/cli.js";

const LIBRARY = `import { DiscreteFdrError, createTally, fit } from "discrete-fdr";
  try {
    const rows = { x: [0, 9], n: [12, 20] };
    console.log(fit(createTally("binomial").add(rows)).annotate(rows).rejected.join(" "));
  } catch (error) {
    console.log(error instanceof DiscreteFdrError, error.code, error.message);
  }`;

const POOL = `import { DiscreteFdrError } from "discrete-fdr";
  import { createPool } from "discrete-fdr/pool";
  await createPool({ threads: 1 })
    .analyze({ test: "binomial", counts: { x: [0, 9], n: [12, 20] } })
    .then(
      ({ rejected }) => console.log(rejected.join(" ")),
      (error) => console.log(error instanceof DiscreteFdrError, error.code, error.message),
    );`;

const limited = (...args) =>
  spawnSync("sh", ["-c", 'ulimit -v 8000000 && exec "$@"', "sh", process.execPath, ...args], { encoding: "utf8" });

describe.runIf(process.platform === "linux")("under ulimit -v", () => {
  test("the library's error names flags with which it works", () => {
    const { stdout } = limited("--input-type=module", "-e", LIBRARY);
    expect(stdout).toMatch(/^true out-of-memory .*ulimit -v/);
    const flags = stdout.match(/--[\w=-]+/g);
    expect(limited(...flags, "--input-type=module", "-e", LIBRARY).stdout).toBe("1 0\n");
  });

  test("the pool's error names them too", () => {
    const { stdout } = limited("--input-type=module", "-e", POOL);
    expect(stdout).toMatch(/^true out-of-memory .*ulimit -v/);
    expect(limited(...stdout.match(/--[\w=-]+/g), "--input-type=module", "-e", POOL).stdout).toBe("1 0\n");
  });

  test.each([
    ["a small file", "shallow --rows 100", "fisher in.tsv"],
    ["two threads", "shallow --rows 1500000", "fisher in.tsv --threads 2 --method adbh-down"],
    ["a count matrix and its report", "expression --rows 2000", "counts in.tsv --design A,A,A,B,B,B --report r.html"],
  ])("the command needs no flags for %s", (_, design, job) => {
    const { root } = scratchFolder();
    const script = `set -e; cli simulate ${design} -o in.tsv; cli ${job} -o free.tsv
      (ulimit -v 8000000; cli ${job} -o limited.tsv); cmp free.tsv limited.tsv`;
    const { status, stderr } = shell(script, root);
    expect(status, stderr).toBe(0);
  });
});

test.runIf(process.platform === "linux")("Parquet is written and read under ulimit -v", () => {
  const folder = scratchFolder();
  folder.write("in.tsv", "id\ta\tb\tc\td\ng\t18\t2\t3\t17\n");
  const script =
    "ulimit -v 2000000; cli fisher in.tsv -o out.parquet && cli adjust out.parquet --column p --method bh | cut -f1";
  expect(shell(script, folder.root)).toMatchObject({ status: 0, stdout: "id\ng\n" });
});
