import { pipelineJsonSchema } from "@switchyard/pipeline";
import Ajv from "ajv";
import { parseAllDocuments } from "yaml";

const validators = new Map();

/** What an editor that uses `switchyard schema` would underline. */
export function schemaErrors(text: string, catalogue?) {
  const validate = validators.get(catalogue) ?? new Ajv({ strict: false }).compile(pipelineJsonSchema(catalogue));
  validators.set(catalogue, validate);
  return parseAllDocuments(text, { merge: true }).flatMap((document) =>
    validate(document.toJS()) ? [] : validate.errors,
  );
}
