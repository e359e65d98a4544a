import * as v from "valibot";
import { UsageError } from "../../src/core/errors.js";

const STATE_VERSION = 1;

const whole = v.pipe(v.number(), v.integer(), v.minValue(0));
/** These become paths, and a folder may come from another machine. */
const plainName = v.pipe(v.string(), v.regex(/^\w[\w.-]*$/));

const failureSchema = v.object({
  /** The name of its folder in failures/. */
  id: plainName,
  oracle: v.string(),
  format: v.nullable(v.string()),
  cause: v.string(),
  message: v.string(),
  byte: v.optional(whole),
  pixel: v.optional(v.object({ x: whole, y: whole, expected: v.string(), found: v.string() })),
  extension: v.pipe(v.string(), v.regex(/^(\.\w+)?$/)),
  variant: whole,
  /** The first run that failed in this way, or 0 for a seed; and how many did. */
  run: whole,
  count: whole,
  /** From the seed to the failing input. */
  history: v.array(v.string()),
  size: whole,
  minimizedSize: v.optional(whole),
  /** Further files in its folder, such as a difference picture. */
  attachments: v.optional(v.array(plainName)),
});

const stateSchema = v.object({
  version: v.literal(STATE_VERSION),
  /** The campaigns whose counts this holds: several after a merge. `setup` is a hash of all that decides their runs. */
  campaigns: v.array(v.object({ seed: whole, shard: v.string(), setup: v.string() })),
  layers: v.array(v.string()),
  formats: v.array(v.string()),
  read: v.object({
    maxPixels: whole,
    ksy: v.optional(v.string()),
    ksyPath: v.optional(v.array(v.string())),
    maxFields: v.optional(whole),
    /** Only ever shown: a folder may come from anybody. */
    exec: v.optional(v.string()),
    failOn: v.optional(v.array(v.string())),
    timeout: v.optional(v.number()),
  }),
  runs: whole,
  seconds: v.number(),
  tally: v.record(v.string(), whole),
  coverage: v.object({
    build: v.string(),
    files: v.array(v.object({ path: v.string(), lines: v.array(whole) })),
    reached: v.array(whole),
  }),
  /** The files of queue/, in the order in which they joined. */
  queue: v.array(v.object({ file: plainName, description: v.string(), variant: whole, parent: v.optional(plainName) })),
  failures: v.array(failureSchema),
});

export type Failure = v.InferOutput<typeof failureSchema>;
export type State = v.InferOutput<typeof stateSchema>;

export const emptyState = (): State => ({
  version: STATE_VERSION,
  campaigns: [],
  layers: [],
  formats: [],
  read: { maxPixels: 0 },
  runs: 0,
  seconds: 0,
  tally: {},
  coverage: { build: "", files: [], reached: [] },
  queue: [],
  failures: [],
});

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function parseState(text: string, path: string): State {
  const json = parseJson(text);
  if (v.is(v.object({ version: v.number() }), json) && json.version > STATE_VERSION) {
    throw new UsageError(
      `${path} has version ${json.version}, which needs a newer kt-fuzz (this one reads ${STATE_VERSION})`,
    );
  }
  const result = v.safeParse(stateSchema, json, { abortEarly: true });
  if (result.success) return result.output;
  const place = v.getDotPath(result.issues[0]);
  throw new UsageError(
    `${path} is damaged ${place ? `at ${place}` : "or not from kt-fuzz"}; name another folder, and give its queue/ as seeds`,
  );
}
