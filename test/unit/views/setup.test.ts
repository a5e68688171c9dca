import { expect, test } from "vitest";
import { numberIn } from "../../../web/setup/fields.js";
import { guessGroups, sampleNames, wordColumns } from "../../../web/setup/guess-groups.js";

test.each([
  ["mock1 mock2 hrcc1 hrcc2", "mock mock hrcc hrcc"],
  ["ko_rep1.cov.gz ko_rep2.cov.gz wt_rep1.cov.gz wt_rep2.cov.gz", "ko ko wt wt"],
  ["line-h1-1.cov line-imr90-1.cov line-h1-2.cov line-imr90-2.cov", "h1 imr90 h1 imr90"],
  ["day-1-1 day-1-2 day-7-1 day-7-2", "day-1 day-1 day-7 day-7"],
  ["A1A A1B V1A V1B", "A1 A1 V1 V1"],
  ["met1-3.CX_report.txt.gz wild-type.CX_report.txt.gz", "met1-3 wild-type"],
  ["ctrl_1 ctrl_2 dose1_1 dose1_2 dose100_1 dose100_2", "ctrl ctrl dose1 dose1 dose100 dose100"],
  ["dox+_1 dox+_2 dox-_1 dox-_2", "dox+ dox+ dox- dox-"],
  ["dox+1 dox+2 dox-1 dox-2", "dox+ dox+ dox dox"],
  ["WT_treated_1 WT_treated_2 WT_untreated_1 WT_untreated_2", "treated treated untreated untreated"],
  ["wt_S1_L001_R1_001_val_1_bismark_bt2_pe.deduplicated.bismark.cov.gz ko_trimmed_bismark_bt2.bismark.cov.gz", "wt ko"],
])("%s are in the groups %s", (paths, groups) => {
  expect(guessGroups(sampleNames(paths.split(" ")))).toEqual({ groups: groups.split(" "), isClear: true });
});

test.each([
  "s1 s2 s3 s4",
  "s1 s2 s3 Length",
  "WT_0h WT_24h KO_0h KO_24h",
  "wt_day1 wt_day2 ko_day1 ko_day2",
  "ctrl_1 ctrl_2 drug_10 drug_100",
])("%s leave a doubt", (names) => {
  expect(guessGroups(names.split(" ")).isClear).toBe(false);
});

test("only lanes share a name", () => {
  expect(sampleNames(["a_S1_L001.cov", "a_S1_L002.cov", "x/quant.sf", "y/quant.sf", "b.cov", "b.cov"]).join()).toBe(
    "a,a,x,y,b,b (2)",
  );
});

test("each word that takes a few values is offered as a column", () => {
  expect(wordColumns(["01-HC-rN", "02-SLE-aN", "03-SLE-rN", "04-HC-aN"]).map(String)).toEqual([
    "HC,SLE,SLE,HC",
    "rN,aN,rN,aN",
  ]);
});

test.each([
  ["0,1", false, 0.1],
  ["0,001", false, 0.001],
  ["5 %", false, 0.05],
  ["1e-3", false, 0.001],
  ["1,500", false, Number.NaN],
  ["1,500", true, 1500],
  ["1.500", true, Number.NaN],
  ["1.5 kb", true, 1500],
  ["2Mb", true, 2e6],
  ["1 mile", true, Number.NaN],
  ["0x10", true, Number.NaN],
])("%s, as a count: %s, is %d", (text, isCount, value) => {
  expect(numberIn(text, isCount)).toBe(value);
});
