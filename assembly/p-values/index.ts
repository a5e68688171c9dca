export {
  cdfOfLaws,
  firstPointBeyond,
  listSupport,
  meanOfLaws,
  minimumOfLaws,
  supportSizeOfLaws,
} from "./per-law";
export { decodeP, testClasses } from "./test-classes";
