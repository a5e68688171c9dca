export { chooseUnits, coverWithBalls } from "./balls";
export { compareMargins, compareSupports } from "./distances";
export {
  labelKeys,
  lawsOfSubclasses,
  listLabels,
  listOrientations,
  marginsOfUnits,
  unitsOfSubclasses,
} from "./subclasses";
export {
  countRejected,
  cutValues,
  dropUnreachable,
  gatherIndex,
  keepSmaller,
  keepWhere,
  sumGroups,
  weigh,
} from "./weigh";
