export { looksLikeControl } from "../checks/names.js";
export { type Choices, type Comparison, chooseComparison, groupingColumns } from "./comparison.js";
export { openStudy, type StudyContrast, type StudyRequest } from "./contrasts.js";
export { analysisOfData, type StudyData } from "./data.js";
export { readSheet, type Sheet, type SheetSample } from "./sheet.js";
export { type Rows, type StudySummary, studyLines, summarizeStudy } from "./summary.js";
