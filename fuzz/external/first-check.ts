import { UsageError } from "../../src/core/errors.js";
import type { Seed } from "../input.js";
import { groupBy } from "../mutators/layout.js";
import type { Outcome } from "../oracles/examine.js";
import { deathOf, refusalOf } from "./endings.js";
import type { ExternalLane } from "./lane.js";

/** A decoder may lack one variant of a format, so a few samples of each are tried. */
const SAMPLES_A_FORMAT = 4;

type Sample = Seed & Pick<Outcome, "format" | "verdict" | "codes" | "cost">;

interface Check {
  format: string;
  /** What happened to the first healthy sample, if the decoder read none. */
  failure?: string;
  writesPng?: boolean;
}

export interface Scope {
  formats: string[];
  seeds: Seed[];
}

/** The plainest first, and of those the largest, since tiny samples are mostly edge cases. */
const healthyOf = (samples: readonly Sample[]): Sample[] =>
  samples
    .filter(({ verdict }) => verdict === "valid")
    .sort((a, b) => a.codes.length - b.codes.length || b.cost - a.cost);

async function checkFormat({ decoder }: ExternalLane, healthy: readonly Sample[]): Promise<Check> {
  const format = healthy[0]!.format!;
  const step = Math.ceil(healthy.length / SAMPLES_A_FORMAT);
  let failure: string | undefined;
  for (const sample of healthy.filter((_, index) => index % step === 0)) {
    const answer = await decoder.run(sample);
    const death = deathOf(answer, decoder.seconds);
    if (!death && answer.exitCode === 0) return { format, writesPng: answer.png !== undefined };
    failure ??= `${sample.name}: ${(death ?? refusalOf(answer)).message}`;
    if (answer.timedOut) break;
  }
  return { format, failure };
}

/**
 * Runs the decoder on healthy samples, and gives the formats and seeds to fuzz it with: those of `wanted`, or else
 * all that it can read. Otherwise a mistyped command would look like a decoder that rejects everything.
 */
export async function checkDecoder(
  lane: ExternalLane,
  { seeds, formats: wanted }: Scope,
  tell: (message: string) => void,
): Promise<Scope> {
  const samples: Sample[] = [];
  for (const seed of seeds) {
    const { format, verdict, codes, cost } = (await lane.ourReading(seed)).outcome;
    if (format && (wanted.length === 0 || wanted.includes(format)))
      samples.push({ ...seed, format, verdict, codes, cost });
  }
  const checks: Check[] = [];
  for (const healthy of groupBy(healthyOf(samples), ({ format }) => format))
    checks.push(await checkFormat(lane, healthy));
  const [readable, unreadable] = [checks.filter(({ failure }) => !failure), checks.filter(({ failure }) => failure)];
  const names = (list: readonly Check[]): string => list.map(({ format }) => format).join(", ");
  if (unreadable.length > 0 && (readable.length === 0 || wanted.length > 0)) {
    const kind = unreadable.length > 1 ? `of any of ${names(unreadable)}` : `of ${names(unreadable)}`;
    throw new UsageError(`the command cannot even read a healthy sample ${kind} (${unreadable[0]!.failure})`);
  }
  if (samples.length > 0 && checks.length === 0) tell("no seed file is valid, so the command was not checked first");
  if (unreadable.length > 0) tell(`the command reads ${names(readable)}; left out: ${names(unreadable)}`);
  if (lane.decoder.command.has("out") && readable.length > 0 && !readable.some(({ writesPng }) => writesPng))
    tell("the command writes no PNG to {out}, so pixels are not compared");
  const formats = unreadable.length > 0 ? readable.map(({ format }) => format) : wanted;
  return { formats, seeds: samples.filter(({ format }) => formats.length === 0 || formats.includes(format!)) };
}
