export { detectDialect, dialectOfPath } from "./detect.ts";
export type { FileProblem, SourceFile } from "./dialect.ts";
export { type CheckedText, checkText, joinFiles, splitFiles } from "./joined.ts";
export { DIALECT_NAMES, DIALECTS, type DialectName, RUNNING_DIALECTS } from "./table.ts";
export { type Translation, translate } from "./translate.ts";
