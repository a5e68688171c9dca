// Imports nothing beforehand, and prints the seconds to import the package and to run a first test.
const start = performance.now();
const { fisherTest } = await import("discrete-fdr");
const imported = performance.now();
const [p] = fisherTest({ a: [8], b: [2], c: [1], d: [5] }).p;
const tested = performance.now();
console.log(JSON.stringify({ importing: (imported - start) / 1e3, testing: (tested - imported) / 1e3, p }));

export {};
