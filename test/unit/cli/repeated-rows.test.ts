// Where classes repeat, the command prints each one's results once. With --in-memory it prints them row by row.
import { expect, test } from "vitest";
import { command, scratchFolder, succeed } from "../../support/cli.js";
import { seeded, times } from "../../support/oracle/random.js";

const random = seeded(3);
const count = () => random.pick([0, 1, 2, 7, 35, 999, 1000, 9999, 10_000]);
const pool = [...times(400, () => times(4, count).join("\t")), "NA\t1\t2\t3", "4\t\t2\t3", "007\t1\t2.0\t3"];
const rows = times(20_000, (row) => `site ${row}${"x".repeat(row % 70)}\t${random.pick(pool)}\n`);
const TABLE = `name\ta\tb\tc\td\n${rows.join("")}`;

test.each([
  ["out.tsv", []],
  ["out.csv", []],
  ["out.tsv", ["--method", "weighted"]],
  ["out.tsv", ["--method", "adbh-up", "--min-total", 5]],
])("%s with %j is the same by class as by row", async (name, flags) => {
  const folder = scratchFolder();
  const input = folder.write("in.tsv", TABLE);
  await succeed("fisher", input, ...flags, "-o", folder.path(name));
  await succeed("fisher", input, ...flags, "--in-memory", "-o", folder.path(`held-${name}`));
  const lines = folder.read(name).split("\n");
  expect(lines).toHaveLength(rows.length + 2);
  expect(lines).toEqual(folder.read(`held-${name}`).split("\n"));
});

test.each(["5\t6\t7\t8", "1\t1\t1\t1", "50000\t6\t7\t80000"])(
  "annotate names the line of an unseen %j",
  async (row) => {
    const folder = scratchFolder();
    const seen = `a\tb\tc\td\n${"2\t0\t0\t2\n".repeat(50)}`;
    await succeed("tally", "fisher", folder.write("seen.tsv", seen), "-o", folder.path("part"));
    await succeed("fit", folder.path("part"), "-o", folder.path("model"));
    const other = folder.write("other.tsv", `${seen}${row}\n`);
    const { status, stderr } = await command("annotate", other, "--model", folder.path("model"));
    expect(status).toBe(1);
    expect(stderr).toMatch(/line 52/);
  },
);
