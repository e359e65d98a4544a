import * as v from "valibot";
import { UsageError } from "../../core/errors.js";
import { plural } from "../../core/wording.js";
import { readLines } from "../../system/read-lines.js";
import { type Report, SCHEMA_VERSION } from "../report.js";
import { savedDocumentSchema, savedFileSchema, savedRunSchema } from "./saved-schema.js";
import type { Row, Settings } from "./writer.js";

/** Below the longest string that Node can hold. */
const LONGEST_DOCUMENT = 500 * 2 ** 20;

export interface SavedReport {
  version?: string;
  /** Undefined for an empty JSON Lines file, which cannot say what run it is of. */
  settings?: Settings;
  /** Final once `rows` has ended. */
  complete: boolean;
  rows: AsyncGenerator<Row>;
}

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === "object" && value !== null;

function checked<Schema extends v.GenericSchema>(schema: Schema, value: unknown, place: string): v.InferOutput<Schema> {
  if (isObject(value) && typeof value.schemaVersion === "number" && value.schemaVersion > SCHEMA_VERSION) {
    const versions = `schema version ${value.schemaVersion}, and this release reads ${SCHEMA_VERSION}`;
    throw new UsageError(`${place}: the report has ${versions}; merge it with a newer kt-forensics`);
  }
  const result = v.safeParse(schema, value, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  throw new UsageError(`${place}: not a kt-validate report, at ${v.getDotPath(issue) ?? "its top"}: ${issue.message}`);
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function rowOf(value: unknown, place: string): Row {
  const { thumbnails } = checked(savedFileSchema, value, place);
  // From the original, whose fields keep their order.
  const { tool: _tool, settings: _settings, thumbnails: _thumbnails, ...report } = value as Record<string, unknown>;
  return { report: report as unknown as Report, thumbnails };
}

const isEndMark = (value: unknown): boolean => isObject(value) && value.complete === false && !("path" in value);

function fromLines(path: string, first: string, rest: AsyncGenerator<string>): SavedReport {
  async function* lines(): AsyncGenerator<string> {
    yield first;
    yield* rest;
  }
  async function* rows(): AsyncGenerator<Row> {
    let number = 0;
    for await (const line of lines()) {
      const place = `${path}, line ${++number}`;
      if (line.trim() === "") continue;
      const value = parseJson(line);
      if (value === undefined) throw new UsageError(`${place}: not JSON; was the report cut short?`);
      if (isEndMark(value)) saved.complete = false;
      else yield rowOf(value, place);
    }
  }
  const { tool, settings } = checked(savedRunSchema, parseJson(first), `${path}, line 1`);
  const saved: SavedReport = { version: tool?.version, settings, complete: true, rows: rows() };
  return saved;
}

async function fromDocument(path: string, first: string, rest: AsyncGenerator<string>): Promise<SavedReport> {
  let text = first;
  for await (const line of rest) {
    if (text.length + line.length > LONGEST_DOCUMENT)
      throw new UsageError(`${path} is too large; save shards as .jsonl`);
    text += `\n${line}`;
  }
  const value = parseJson(text);
  if (value === undefined) {
    throw new UsageError(`${path} is not JSON, or is cut short; --merge takes reports saved as .json or .jsonl`);
  }
  const { tool, settings } = checked(savedRunSchema, value, path);
  const { files, summary } = checked(savedDocumentSchema, value, path);
  if (files.length !== summary.files) {
    throw new UsageError(`${path} lists ${plural(files.length, "file")}, but its summary counts ${summary.files}`);
  }
  async function* rows(): AsyncGenerator<Row> {
    for (const [index, file] of files.entries()) yield rowOf(file, `${path}, file ${index + 1}`);
  }
  return { version: tool?.version, settings, complete: summary.complete, rows: rows() };
}

async function* noRows(): AsyncGenerator<Row> {}

/** Opens a JSON or JSON Lines report, told apart by content. Only the latter is read piece by piece. */
export async function openSavedReport(path: string): Promise<SavedReport> {
  const lines = readLines(path);
  const first = await lines.next();
  if (first.done) {
    if (/\.(jsonl|ndjson)$/i.test(path)) return { complete: true, rows: noRows() };
    throw new UsageError(`${path} is empty; did the run that was to write it fail?`);
  }
  const value = parseJson(first.value);
  const isLine = isObject(value) && !("files" in value);
  return isLine ? fromLines(path, first.value, lines) : fromDocument(path, first.value, lines);
}
