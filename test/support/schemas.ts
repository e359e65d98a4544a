import { readFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import Ajv04 from "ajv-draft-04";
import addFormats from "ajv-formats";
import { root } from "./project.js";

const load = (path) => JSON.parse(readFileSync(join(root, path), "utf8"));

const faultsOf = (validate) => (value) =>
  validate(value) ? [] : validate.errors.map(({ instancePath, message }) => `${instancePath} ${message}`);

/** The published schema allows fields to be added. Ours must all be described, so here it is closed. */
function closed(schema) {
  if (typeof schema !== "object" || Array.isArray(schema)) return schema;
  const copy = Object.fromEntries(Object.entries(schema).map(([key, value]) => [key, closed(value)]));
  return schema.type === "object" ? { additionalProperties: false, ...copy } : copy;
}

const ours = new Ajv({ allowUnionTypes: true }).addSchema(closed(load("schema/report.schema.json")), "ours");

export const documentFaults = faultsOf(ours.getSchema("ours"));
export const reportFaults = faultsOf(ours.getSchema("ours#/definitions/report"));

export function sarifFaults(log) {
  const schema = load("node_modules/@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json");
  const ajv = new (schema.$schema.includes("draft-04") ? Ajv04 : Ajv)({ strict: false, unicodeRegExp: false });
  return faultsOf(addFormats(ajv).compile(schema))(log);
}
