import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { joinSites } from "../../../src/io/index.js";
import { failure, rowsOf, SEED, source, trickle, tsv } from "./support.js";

const site = (chr, pos, m, u, more = {}) => ({ chr, pos, m, u, strand: "+", context: "CG", code: "m", ...more });
const percent = (part, { m, u }) => (100 * part) / (m + u) || 0;
const bedRow = (s) => [s.chr, s.pos - 1, s.pos, s.code, s.m + s.u, s.strand, s.pos - 1, s.pos, "255,0,0"];
const bedCounts = (s) => [s.m + s.u, percent(s.m, s).toFixed(2), s.m, s.u, 0, 0, 0, 0, 0];
const TRACK = 'track type="bedGraph" description="s CpG methylation levels"\n';

const WRITE = {
  "bismark-cov": (sites) => tsv(sites.map((s) => [s.chr, s.pos, s.pos, percent(s.m, s), s.m, s.u])),
  "bismark-report": (sites) => tsv(sites.map((s) => [s.chr, s.pos, s.strand, s.m, s.u, s.context, "CGA"])),
  methyldackel: (sites) =>
    TRACK + tsv(sites.map((s) => [s.chr, s.pos - 1, s.pos, Math.floor(percent(s.m, s)), s.m, s.u])),
  bedmethyl: (sites) => tsv(sites.map((s) => [...bedRow(s), ...bedCounts(s)])),
  methylkit: (sites) =>
    tsv([
      ["chrBase", "chr", "base", "strand", "coverage", "freqC", "freqT"],
      ...sites.map((s) => [
        `${s.chr}.${s.pos}`,
        s.chr,
        s.pos,
        s.strand === "+" ? "F" : "R",
        s.m + s.u,
        percent(s.m, s).toFixed(2),
        percent(s.u, s).toFixed(2),
      ]),
    ]),
};
const { "bismark-cov": cov, "bismark-report": report, bedmethyl } = WRITE;

async function join(first, second, options?) {
  const sides = [first, second].map((side, i) => [side].flat().map((text, j) => source(text, `${"AB"[i]}${j + 1}`)));
  const table = await joinSites(sides[0], sides[1], options);
  const rows = (await rowsOf(table)).map((row) => row.join(" "));
  return { table, rows, ...table.account(), warnings: table.warnings.map(({ code }) => code) };
}

const FIRST = [
  site("chr2", 10, 2, 1),
  site("chr2", 11, 0, 7, { strand: "-" }),
  site("chr10", 5, 3, 3),
  site("chr10", 9, 1, 0),
];
const SECOND = [
  site("chr10", 5, 4, 9),
  site("chr2", 11, 5, 2, { strand: "-" }),
  site("chr2", 10, 1, 6),
  site("chrM", 1, 1, 1),
];

describe.each(Object.keys(WRITE))("%s", (one) => {
  test.each(Object.keys(WRITE))("is recognised and joined with %s", async (other) => {
    const { table, rows, sides, warnings } = await join(WRITE[one](FIRST), WRITE[other](SECOND));
    expect([table.formats, warnings]).toEqual([[[one], [other]], []]);
    expect(rows.map((row) => row.split(" ").toSpliced(2, 3).join(" "))).toEqual([
      "chr2 10 2 1 1 6",
      "chr2 11 0 7 5 2",
      "chr10 5 3 3 4 9",
    ]);
    expect(sides).toEqual(Array(2).fill({ sites: 4, filtered: 0, lowCoverage: 0, unmatched: 1 }));
  });
});

test("strand, context and modification come from whichever file has them", async () => {
  expect((await join(cov(FIRST), cov(SECOND))).rows[1]).toBe("chr2 11 . . . 0 7 5 2");
  expect((await join([cov(FIRST), report(FIRST)], bedmethyl(SECOND))).rows[1]).toBe("chr2 11 - CG m 0 14 5 2");
});

test("older bedMethyl, with spaces between its last columns, is read", async () => {
  const spaced = tsv(FIRST.map((s) => [...bedRow(s), bedCounts(s).join(" ")]));
  expect((await join(spaced, cov(SECOND))).rows).toEqual((await join(bedmethyl(FIRST), cov(SECOND))).rows);
});

test("each modification is a site of its own, and bisulfite data matches 5mC", async () => {
  const both = bedmethyl([site("c", 5, 6, 4), site("c", 5, 1, 9, { code: "h" })]);
  expect((await join(both, both)).rows).toEqual(["c 5 + . h 1 9 1 9", "c 5 + . m 6 4 6 4"]);
  expect(await join(both, both, { modCode: "h" })).toMatchObject({
    rows: ["c 5 + . h 1 9 1 9"],
    sides: [{ filtered: 1 }, { filtered: 1 }],
  });
  expect((await join(both, cov([site("c", 5, 2, 2)]))).rows).toEqual(["c 5 + . m 6 4 2 2"]);
  const motifs = bedmethyl([site("c", 5, 6, 4, { code: "m,CGCG,0" }), site("c", 5, 6, 4, { code: "m,CG,0" })]);
  expect(await join(motifs, both, { context: "CpG", modCode: "m" })).toMatchObject({
    rows: ["c 5 + CG m 6 4 6 4"],
    warnings: [],
  });
});

test("merged CpGs stay counted from 1, and the format can be overridden for one side", async () => {
  const merged = "c\t10\t11\t25.000000\t1\t3\n";
  expect(await join(merged, merged)).toMatchObject({ rows: ["c 10 . . . 1 3 1 3"], warnings: [] });
  expect((await join(merged, cov([site("c", 10, 1, 1)]))).warnings).toEqual(["merged-strands"]);
  const bare = "c\t9\t10\t25\t1\t3\n";
  expect(await join(bare, merged)).toMatchObject({
    joined: 0,
    warnings: ["assumed-base"],
    reason: expect.stringMatching(/coordinate base/),
  });
  expect((await join(bare, merged, { format: ["methyldackel", "bismark-cov"] })).joined).toBe(1);
  expect((await join("c\t9\t10\t66\t2\t1\n", merged)).table.formats[0]).toEqual(["methyldackel"]);
});

test("when no site matches, the account says why", async () => {
  const one = [site("chr1", 5, 1, 1)];
  expect((await join(cov(one), cov([site("I", 5, 1, 1)]))).reason).toMatch(/no chromosome name.*"chr1".*"I"/);
  expect((await join(cov(one), cov(one), { minCoverage: 3 })).reason).toMatch(/1 are below --min-coverage/);
  expect((await join(report(one), report([{ ...one[0], strand: "-" }]))).reason).toMatch(/differ there in strand/);
  expect((await join(cov(one), "")).reason).toBe("There are no sites in B1.");
  expect((await join([cov(one), cov([site("I", 5, 1, 1)])], cov(one))).warnings).toContain("unshared-chromosomes");
});

test("a repeated row counts once, and a site with two different counts is an error", async () => {
  expect(await join(cov([...FIRST, ...FIRST]), cov(SECOND))).toMatchObject({
    rows: (await join(cov(FIRST), cov(SECOND))).rows,
    warnings: ["repeated-sites"],
  });
  expect(await failure(() => join(cov([...FIRST, ...SECOND]), cov(SECOND)))).toMatch(
    /^duplicate-site: A1 lists the site chr2:10 twice/,
  );
});

test("files and options that cannot work are refused with the cause", async () => {
  const refusal = (text, options?) => failure(() => join(text, cov(SECOND), options));
  expect(await refusal(`${TRACK}c\t0\t1\t0.5\n`)).toMatch(
    /^no-counts: A1 has methylation fractions without read counts/,
  );
  expect(await refusal("id,a,b\ng,1,2\n")).toMatch(/^unknown-format: A1 .*--format/);
  expect(await refusal(cov(FIRST), { format: "bedmethyl" })).toMatch(/^unknown-format: A1 has 6 columns/);
  expect(await refusal(report(FIRST).replace("-", "?"))).toMatch(/^invalid-site: A1, line 2, column 3, is "\?"/);
  expect(await refusal(cov([...FIRST, site("c", 0, 1, 1)]))).toMatch(/^invalid-site: A1, line 5, column 2, is "0"/);
  for (const options of [
    { context: "CG" },
    { context: "xyz" },
    { modCode: "h" },
    { minCoverage: -1 },
    { format: "bam" },
  ]) {
    expect(await refusal(cov(FIRST), options)).toMatch(/^invalid-option/);
  }
});

test("random replicates, sorted or not, are joined as a lookup table joins them, whole or by chromosome", async () => {
  const CHROMOSOMES = ["chr2", "chr10", "X"];
  const entry = fc.tuple(fc.constantFrom(...CHROMOSOMES), fc.integer({ min: 1, max: 9 }), fc.nat(3), fc.nat(3));
  const file = fc.tuple(
    fc.uniqueArray(entry, { selector: ([chr, pos]) => chr + pos, maxLength: 20, size: "max" }),
    fc.boolean(),
    fc.shuffledSubarray(CHROMOSOMES, { minLength: 3 }),
  );
  const side = fc.array(file, { minLength: 1, maxLength: 3 }).map((files) =>
    files.map(([entries, isSorted, order]) => {
      const sites = entries.map(([chr, pos, m, u]) => site(chr, pos, m, u, { context: pos % 3 ? "CG" : "CHH" }));
      return isSorted ? sites.sort((x, y) => order.indexOf(x.chr) - order.indexOf(y.chr) || x.pos - y.pos) : sites;
    }),
  );
  const property = fc.asyncProperty(side, side, fc.nat(4), async (first, second, minCoverage) => {
    const pooled = (files, chr, pos) =>
      files
        .flat()
        .filter((s) => s.chr === chr && s.pos === pos)
        .reduce(([m, u], s) => [(m ?? 0) + s.m, (u ?? 0) + s.u], []);
    const order = [...new Set(first.flat().map(({ chr }) => chr))];
    const expected = order.flatMap((chr) =>
      [1, 2, 4, 5, 7, 8].flatMap((pos) => {
        const counts = [first, second].map((files) => pooled(files, chr, pos));
        return counts.every(([m, u]) => m + u >= minCoverage)
          ? [`${chr} ${pos} + CG . ${counts.flat().join(" ")}`]
          : [];
      }),
    );
    const run = (keep) =>
      join(...[first, second].map((files) => files.map((sites) => report(sites.filter(keep)))), {
        context: "CG",
        minCoverage,
      });
    const whole = await run(() => true);
    expect(whole.rows).toEqual(expected);
    for (const [i, { sites, filtered, lowCoverage, unmatched }] of whole.sides.entries()) {
      const distinct = new Set([first, second][i].flat().map((s) => s.chr + s.pos)).size;
      expect([sites, filtered + lowCoverage + unmatched + whole.joined]).toEqual([distinct, distinct]);
    }
    const shards = await Promise.all(order.map((name) => run(({ chr }) => chr === name)));
    expect(shards.flatMap(({ rows }) => rows)).toEqual(expected);
  });
  await fc.assert(property, { ...SEED, numRuns: 40 });
});

test("reports of the same sites are joined across gaps, repeats and other strands", async () => {
  const changes = fc.uniqueArray(fc.tuple(fc.nat(1999), fc.nat(1), fc.constantFrom("gap", "repeat", "strand")), {
    selector: ([row]) => row,
    maxLength: 30,
  });
  const property = fc.asyncProperty(changes, fc.integer({ min: 1, max: 4 }), async (changed, minCoverage) => {
    const sides = [0, 1].map((side) =>
      Array.from({ length: 2000 }, (_, i) => [site("c", 2 * i + 1, (i + side) % 3, (i * i) % (5 + side))]),
    );
    for (const [row, side, change] of changed) {
      const [own] = sides[side][row];
      sides[side][row] = { gap: [], repeat: [own, own], strand: [{ ...own, strand: "-" }] }[change];
    }
    const isDeep = (s) => s !== undefined && s.m + s.u >= minCoverage;
    const expected = sides[0].flatMap(([one], row) => {
      const [other] = sides[1][row];
      const isJoined = isDeep(one) && isDeep(other) && one.strand === other.strand;
      return isJoined ? `c ${one.pos} + CG . ${one.m} ${one.u} ${other.m} ${other.u}` : [];
    });
    const joined = await join(...sides.map((sites) => report(sites.flat())), { minCoverage });
    expect(joined.rows).toEqual(expected);
    for (const [side, sites] of sides.entries()) {
      const listed = sites.flatMap((own) => own.slice(0, 1));
      const deep = listed.filter(isDeep).length;
      const losses = { filtered: 0, lowCoverage: listed.length - deep, unmatched: deep - expected.length };
      expect(joined.sides[side]).toEqual({ sites: listed.length, ...losses });
    }
  });
  await fc.assert(property, { ...SEED, numRuns: 25 });
});

test("sites that straddle batches are joined, and a second pass gives the same rows", async () => {
  const sites = Array.from({ length: 30_000 }, (_, i) =>
    site(i < 20_001 ? "u" : "v", 1 + Math.floor(i / 3), i % 5, 1, { code: "ahm"[i % 3] }),
  );
  const { table, rows } = await join(bedmethyl(sites), bedmethyl([...sites.slice(20_001), ...sites.slice(0, 20_001)]));
  expect(rows).toEqual(sites.map((s) => `${s.chr} ${s.pos} + . ${s.code} ${s.m} 1 ${s.m} 1`));
  expect((await rowsOf(table)).map((row) => row.join(" "))).toEqual(rows);
});

test("a file is read through once, whatever the order of its chromosomes and however many passes follow", async () => {
  const names = [..."abcdef"];
  const sitesOf = (order) => order.flatMap((chr) => [site(chr, 1, 2, 1), site(chr, 2, 3, 1)]);
  const second = trickle(cov(sitesOf(names.toReversed())), 100);
  const table = await joinSites([source(cov(sitesOf(names)))], [second]);
  const { opened } = second;
  for (const _ of [1, 2]) expect((await rowsOf(table)).map(([chr]) => chr)).toEqual(names.flatMap((chr) => [chr, chr]));
  expect(second.opened).toBe(opened);
});

test("positions and counts of every size up to the limit come back as they were, sorted or not", async () => {
  const upTo = (bits) => fc.integer({ min: 1, max: 2 ** bits - 1 });
  const sized = fc
    .tuple(fc.constantFrom(6, 9, 17, 25, 32), ...Array(2).fill(fc.constantFrom(1, 8, 9, 17, 25, 31)))
    .chain((bits) => fc.uniqueArray(fc.tuple(...bits.map(upTo)), { selector: ([pos]) => pos, minLength: 1 }));
  const property = fc.asyncProperty(sized, async (given) => {
    const sorted = given.toSorted(([one], [other]) => one - other);
    const texts = [sorted, given].map((rows) => report(rows.map((row) => site("c", ...row))));
    const { rows } = await join(...texts, { format: "bismark-report" });
    expect(rows).toEqual(sorted.map(([pos, m, u]) => `c ${pos} + CG . ${m} ${u} ${m} ${u}`));
  });
  await fc.assert(property, { ...SEED, numRuns: 100 });
});

test.each([
  [2 ** 32, 1, 1, /^invalid-site: A1, line 7, .*below 2\^32/],
  [70, 2 ** 31, 2 ** 31, /^limit-exceeded: A1, line 7, .*coverage/],
])("the site at %i with %i and %i reads is past the limits", async (pos, m, u, error) => {
  const sites = Array.from({ length: 12 }, (_, i) => (i === 6 ? site("c", pos, m, u) : site("c", 10 * i + 10, 2, 1)));
  expect(await failure(() => join(report(sites), cov(SECOND)))).toMatch(error);
});

describe("at the borders between the ranges of a join", () => {
  const numbered = (length, make) => Array.from({ length }, (_, i) => make(i));
  const expectAllJoined = async (first, second, write) => {
    const { rows, joined } = await join(write(first), write(second));
    const others = new Set(second.map(({ chr, pos, code }) => `${chr} ${pos} ${code}`));
    const shared = first.filter(({ chr, pos, code }) => others.has(`${chr} ${pos} ${code}`));
    expect(joined).toBe(shared.length);
    expect(rows.map((row) => row.split(" ", 2).join(" ")).join()).toBe(
      shared.map(({ chr, pos }) => `${chr} ${pos}`).join(),
    );
  };

  test("no site is lost or repeated, where every position has one", async () => {
    const sites = numbered(150_000, (i) => site("chr1", i + 1, 1, 1));
    await expectAllJoined(sites, sites.slice(777), cov);
  });

  test("nor where a position's two rows lie in two pieces", async () => {
    const sites = numbered(80_001, (i) => site("chr1", (i + 3) >> 1, 1, 1, { code: i % 2 ? "h" : "m" }));
    await expectAllJoined(sites, sites.slice(1), bedmethyl);
  });

  test("nor among many small contigs in another order", async () => {
    const sites = numbered(140_000, (i) => site(`contig${Math.floor(i / 7)}`, 1 + (i % 7), 1, 1));
    await expectAllJoined(
      sites,
      [...sites.slice(70_000), ...sites.slice(0, 70_000)].filter((_, i) => i % 5 > 0),
      cov,
    );
  });
});
