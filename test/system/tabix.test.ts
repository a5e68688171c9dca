import { expect, test } from "vitest";
import { scratchFolder, shell, tsv } from "../support/cli.js";

test("tabix indexes compressed output, and finds a range in it", () => {
  const folder = scratchFolder();
  for (const [name, x] of [
    ["a.cov", 3],
    ["b.cov", 1],
  ]) {
    const rows = ["chr1", "chr2"].flatMap((chr) =>
      Array.from({ length: 30_000 }, (_, i) => [chr, i + 1, i + 1, 25 * x, x, 4 - x]),
    );
    folder.write(name, tsv(rows));
  }
  const { status, stdout, stderr } = shell(
    `cli methylation a.cov b.cov --threads 2 -o sites.tsv.gz && bgzip -t sites.tsv.gz &&
     tabix -C -S1 -s1 -b2 -e2 sites.tsv.gz && tabix sites.tsv.gz chr2:20000-20002 | cut -f1,2,6 &&
     cli methylation a.cov b.cov --tiles 100 -o tiles.tsv.gz &&
     tabix -C -S1 -s1 -b2 -0 -e3 tiles.tsv.gz && tabix tiles.tsv.gz chr1:100-100 | cut -f1-3`,
    folder.root,
  );
  expect(status, stderr).toBe(0);
  expect(stderr).not.toMatch(/EOF/);
  expect(stdout).toBe(tsv([...[20000, 20001, 20002].map((position) => ["chr2", position, 3]), ["chr1", 0, 100]]));
});
