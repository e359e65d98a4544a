// What `--merge` accepts. schema/ describes the same for other programs, and a test holds the two together.
import * as v from "valibot";
import { SCHEMA_VERSION } from "../report.js";
import { SEVERITIES, VERDICTS } from "./summary.js";

const count = v.pipe(v.number(), v.integer(), v.minValue(0));
const sha256 = v.pipe(v.string(), v.regex(/^[\da-f]{64}$/, "Invalid SHA-256"));
const name = v.pipe(v.string(), v.regex(/^[\w.-]+$/, "Invalid name"));
const span = { offset: count, length: count };

const finding = v.looseObject({
  code: name,
  severity: v.picklist(SEVERITIES),
  message: v.string(),
  ...span,
  line: v.optional(count),
  column: v.optional(count),
  pixels: v.optional(v.object({ image: count, first: count, count })),
});

const image = v.looseObject({
  offset: count,
  name: v.optional(v.string()),
  width: count,
  height: count,
  trustedPixels: count,
  rgbaSha256: sha256,
  indexSha256: v.optional(sha256),
});

/** Fields that a later release adds pass through. */
export const savedFileSchema = v.looseObject({
  schemaVersion: v.literal(SCHEMA_VERSION),
  path: v.string(),
  size: count,
  sha256: v.union([sha256, v.literal("")]),
  format: v.nullable(name),
  verdict: v.picklist(VERDICTS),
  findings: v.array(finding),
  images: v.array(image),
  thumbnails: v.optional(v.array(v.nullable(v.pipe(v.string(), v.base64())))),
});

/** What a JSON report says once, and a JSON Lines report on every line. */
export const savedRunSchema = v.object({
  schemaVersion: v.literal(SCHEMA_VERSION),
  tool: v.optional(v.object({ version: v.string() })),
  settings: v.optional(
    v.object({
      strict: v.optional(v.boolean()),
      ignored: v.optional(v.array(v.string())),
      shard: v.optional(v.pipe(v.string(), v.regex(/^[1-9]\d{0,5}\/[1-9]\d{0,5}$/, "Invalid shard"))),
      otherVersions: v.optional(v.array(v.string())),
    }),
    {},
  ),
});

export const savedDocumentSchema = v.object({
  files: v.array(v.unknown()),
  summary: v.object({ files: count, complete: v.optional(v.boolean(), true) }),
});
