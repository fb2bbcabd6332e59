export { decodeText, EncodingError } from "./decode-text.ts";
export { messageOf } from "./errors.ts";
export { deriveId, isId, isName, NAME_RULE, runIdFor } from "./ids.ts";
export type { Json, JsonObject } from "./json.ts";
export {
  DEFAULT_JSON_DEPTH,
  isJsonObject,
  JsonError,
  numberFromText,
  parseJson,
  parseJsonOfIds,
  stringifyJson,
  WrittenNumber,
} from "./json.ts";
export { formatDuration, formatSize, parseDuration, parseSize } from "./quantities.ts";
export { secretForms } from "./secret-forms.ts";
export { closestWord, hintFor } from "./suggest.ts";
