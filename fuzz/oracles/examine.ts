import type { Finding, Verdict } from "../../src/core/finding.js";
import type { Image } from "../../src/core/image.js";
import type { Node } from "../../src/core/node.js";
import type { DecodeOptions } from "../../src/core/options.js";
import { PixelPool } from "../../src/core/pixel-pool.js";
import { pngTarget } from "../../src/formats/encode/target.js";
import { isPng } from "../../src/formats/png-image/index.js";
import { decode, inspect } from "../../src/formats/read.js";
import { formats } from "../../src/formats/registry.js";
import type { Input } from "../input.js";
import { placeNodes } from "../mutators/layout.js";
import { PICTURE_EXTENSION } from "../picture-file.js";
import { Random } from "../random.js";
import { AllocationError, startMeter } from "./allocation-meter.js";
import { carveOracle } from "./carve.js";
import { colored, forgetColors, sameBytes } from "./compare.js";
import { containerOracle } from "./container.js";
import { conversionOracle } from "./conversion.js";
import { evidenceOracle } from "./evidence.js";
import { checkGenerated } from "./generation.js";
import { type Fault, type Oracle, type Subject, Violation } from "./oracle.js";
import { pathsOracle } from "./paths.js";
import { checkPngImport } from "./png-import.js";
import { referenceOracle } from "./reference.js";
import { repairOracle } from "./repair.js";
import { roundTripOracle } from "./round-trip.js";
import { treeOracle } from "./tree.js";

/** A run's variant decides the oracles' own choices, and which of the slow ones run. */
export const VARIANTS = 1 << 16;

const ORACLE_ORDER: readonly Oracle[] = [
  treeOracle,
  pathsOracle,
  referenceOracle,
  roundTripOracle,
  containerOracle,
  evidenceOracle,
  conversionOracle,
  carveOracle,
  repairOracle,
];
/** Otherwise the tree is an outline, without each colour of a palette. */
const FULL_TREE_EVERY = 64;

/** The memory that a stage may take, in readings of one file. Other stages also encode, and get 4. */
const READINGS_A_STAGE: Record<string, number> = { decode: 1, inspect: 1, repair: 32 };

const ODD_OPTIONS_EVERY = 61;
const COLOR_MODES = formats.flatMap(({ colorModes }) => colorModes ?? []);
/** A byte of a PNG takes this many times as long as one of another file. */
const PNG_COST = 16;
const PICTURE_COST = 1000;

export interface Outcome {
  format: string | null;
  verdict: Verdict;
  /** Of all findings, each once; errors come first. */
  codes: string[];
  errorCount: number;
  /** For a user's spec, whose parser has no counters: the fields that were read, which stand in for its branches. */
  marks?: string[];
  /** A hash of a valid file's pictures. */
  digest?: number;
  /** Stands for the time that the input takes, which would differ from one run to the next. */
  cost: number;
  /** The branches that reading a valid file takes. Only a file that may join the queue has them. */
  traits?: number[];
  /** The file that a generated picture was encoded to. */
  file?: Input;
  fault?: Fault;
}

export interface Listener {
  /** Work of another kind begins. */
  stage(name: string): void;
  note(...key: string[]): void;
}

/** Now and then, what a user's flags would set. */
function oddOptions(variant: number): DecodeOptions | undefined {
  if (variant % ODD_OPTIONS_EVERY !== ODD_OPTIONS_EVERY - 1) return undefined;
  const random = new Random(variant);
  return random.oneIn(2) ? { colorMode: random.pick(COLOR_MODES) } : { maxFindings: 1, maxPixels: random.size(256) };
}

function digestOf(images: readonly Image[]): number {
  let digest = images.length;
  for (const image of images) {
    const { width, colors } = colored(image);
    digest = Math.imul(digest ^ width, 0x01000193);
    for (let pixel = 0; pixel < colors.length; pixel++)
      digest = Math.imul(digest ^ colors[pixel]!, 0x01000193) ^ (digest >>> 15);
  }
  return digest;
}

function listCodes(findings: readonly Finding[], outcome: Outcome): void {
  const { codes } = outcome;
  for (const { code, severity } of findings) if (severity === "error" && !codes.includes(code)) codes.push(code);
  outcome.errorCount = codes.length;
  for (const { code } of findings) if (!codes.includes(code)) codes.push(code);
}

function marksOf(tree: Node): string[] {
  return [...new Set(placeNodes(tree).map(({ path, node }) => (node.broken ? `${path} broken` : path)))];
}

function faultOf(error: unknown, stage: string): Fault {
  if (error instanceof Violation)
    return { oracle: stage, cause: error.cause, message: error.message, ...error.difference };
  const frames = [...String((error as Error).stack).matchAll(/^ +at (?:new |Object\.)?([\w.$]+) .*\(file:/gm)].map(
    (match) => match[1]!,
  );
  const place = frames.find((name) => name !== "allocate") ?? stage;
  const trace = frames.length > 0 ? ` (in ${frames.slice(0, 4).join(", from ")})` : "";
  if (error instanceof AllocationError)
    return { oracle: "memory", cause: `allocation in ${place}`, message: error.message + trace };
  return { oracle: "exception", cause: `${(error as Error).name} in ${place}`, message: `${error}${trace}` };
}

/** Puts inputs before all the oracles. */
export class Examiner {
  private readonly pool = new PixelPool();
  private current = "";

  constructor(
    private readonly options: DecodeOptions & { maxPixels: number },
    private readonly listener: Listener,
  ) {}

  examine(input: Input, variant: number): Outcome {
    const outcome: Outcome = { format: null, verdict: "unrecognized", codes: [], errorCount: 0, cost: 0 };
    this.pool.reset();
    forgetColors();
    try {
      if (input.extension === PICTURE_EXTENSION) this.checkPicture(input, variant, outcome);
      else this.checkFile(input, variant, outcome);
    } catch (error) {
      outcome.fault = faultOf(error, this.current);
      outcome.format ??= formats.find(({ extensions }) => extensions.includes(input.extension))?.id ?? null;
    }
    return outcome;
  }

  /** The limit leaves room for every plane and copy of the largest picture that `maxPixels` and the file's size allow. */
  private enter(stage: string, { length }: Uint8Array): void {
    this.current = stage;
    startMeter((READINGS_A_STAGE[stage] ?? 4) * (2 ** 23 + this.options.maxPixels * 64 + length * 4096));
    this.listener.stage(stage);
  }

  private read(bytes: Uint8Array, options: DecodeOptions, variant: number): Subject {
    this.enter("decode", bytes);
    const decoded = decode(bytes, options);
    this.enter("inspect", bytes);
    // Detection is the same code on both paths, so it is done once.
    const format = options.format ?? decoded.format ?? undefined;
    const traced = inspect(bytes, { ...options, format, packets: true, outline: variant % FULL_TREE_EVERY !== 0 });
    return {
      bytes,
      options,
      decoded,
      traced,
      images: decoded.images,
      random: new Random(variant),
      note: this.listener.note,
    };
  }

  private checkPicture({ bytes }: Input, variant: number, outcome: Outcome): void {
    this.enter("generation", bytes);
    outcome.verdict = "refused";
    outcome.cost = PICTURE_COST + bytes.length;
    outcome.file = checkGenerated(bytes, outcome);
    if (outcome.file) this.checkFile(outcome.file, variant, outcome);
  }

  private checkFile({ bytes: original, extension }: Input, variant: number, outcome: Outcome): void {
    const bytes = new Uint8Array(original);
    const options = { ...this.options, fileName: `input${extension}`, pool: this.pool, ...oddOptions(variant) };
    let subject = this.read(bytes, options, variant);
    let { verdict, images }: { verdict: Verdict; images: Image[] } = subject.decoded;
    outcome.format = subject.decoded.format;
    if (outcome.format === null && isPng(bytes)) {
      this.enter("png-import", bytes);
      outcome.format = pngTarget.id;
      ({ verdict, images } = checkPngImport(subject));
      subject.images = images;
    }
    // What detection turns away is read as `--as` would read it, or the readers would never see a wrong signature.
    const named = outcome.format === null ? formats.filter(({ extensions }) => extensions.includes(extension)) : [];
    const findings = [...subject.decoded.findings];
    if (named.length > 0) {
      subject = this.read(bytes, { ...options, format: subject.random.pick(named) }, variant);
      findings.push(...subject.decoded.findings);
    }
    outcome.verdict = verdict;
    listCodes(findings, outcome);
    outcome.cost = images.reduce(
      (sum, { pixels }) => sum + PICTURE_COST + pixels.length,
      bytes.length * (isPng(bytes) ? PNG_COST : 1) + 100 * findings.length,
    );
    if (options.format) outcome.marks = marksOf(subject.traced.tree);
    if (verdict === "valid") outcome.digest = digestOf(images);
    for (const { name, every, check } of ORACLE_ORDER) {
      if (variant % every !== 0) continue;
      this.enter(name, bytes);
      check(subject);
    }
    this.current = "paths";
    if (!sameBytes(bytes, original)) throw new Violation("the input was changed");
  }
}
