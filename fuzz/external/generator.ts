import type { DecodeOptions } from "../../src/core/options.js";
import { check } from "../../src/formats/check.js";
import { Queue } from "../engine/queue.js";
import { fileNameOf, type Input } from "../input.js";
import { generationMutators } from "../mutators/generation.js";
import { fileMutators, mutate } from "../mutators/index.js";
import { LAYERS } from "../mutators/mutator.js";
import { readSpecimen } from "../mutators/read-specimen.js";
import type { Specimen } from "../mutators/specimen.js";
import { checkGenerated } from "../oracles/generation.js";
import { PICTURE_EXTENSION } from "../picture-file.js";
import { Random } from "../random.js";

/** So many mutants in a row without a new file mean that there are no more to be had. */
const PATIENCE = 2000;
/** Few mutants of a compressed stream stay valid, so pictures are encoded anew more often than in a campaign. */
const GENERATION_BOOST = 12;
const VALID_MUTATORS = [
  ...fileMutators,
  ...generationMutators.map((mutator) => ({ ...mutator, weight: mutator.weight * GENERATION_BOOST })),
];

export interface GeneratorSettings {
  seed: number;
  /** Keep only the files that kt-validate calls valid. */
  valid: boolean;
  /** All formats when it is empty. */
  formats: readonly string[];
  options: DecodeOptions;
}

export type Generated = Input & { format: string };

/** Makes seed files for other fuzzers. The same samples and settings give the same files. */
export class SeedGenerator {
  /** The valid samples. */
  readonly healthy: Specimen[] = [];
  private readonly queue = new Queue();
  private readonly specimens: Specimen[] = [];
  private readonly seen = new Set<string>();

  constructor(
    samples: readonly Input[],
    private readonly settings: GeneratorSettings,
  ) {
    for (const sample of samples) this.adopt(sample);
  }

  get formats(): string[] {
    return [...new Set(this.specimens.map(({ format }) => format))];
  }

  /** Files that differ from each other and from the samples, the formats taking turns. It ends if they run out. */
  *files(): Generator<Generated> {
    const random = new Random(this.settings.seed);
    const turns = this.formats;
    for (let format = turns.shift(); format !== undefined; format = turns.shift()) {
      const file = this.newFile(format, random);
      if (!file) continue;
      yield { ...file, format };
      turns.push(format);
    }
  }

  private read({ bytes, extension }: Input): ReturnType<typeof check> {
    return check(bytes, { ...this.settings.options, fileName: `input${extension}` });
  }

  private adopt({ bytes, extension }: Input): void {
    const { valid, formats, options } = this.settings;
    const { format, verdict } = this.read({ bytes, extension });
    const isValid = verdict === "valid";
    if (format === null || (valid && !isValid) || (formats.length > 0 && !formats.includes(format))) return;
    const specimen = readSpecimen({ bytes, extension, format }, options);
    this.seen.add(fileNameOf(specimen));
    this.specimens.push(specimen);
    this.queue.add({ bytes, extension, format, cost: bytes.length, digest: isValid ? 0 : undefined });
    if (isValid) this.healthy.push(specimen);
  }

  private newFile(format: string, random: Random): Input | undefined {
    const { valid } = this.settings;
    const donor = (): Specimen => this.specimens[this.queue.pick(random, format)]!;
    for (let tries = 0; tries < PATIENCE; tries++) {
      const mutant = mutate({ parent: donor(), random, layers: LAYERS, donor }, valid ? VALID_MUTATORS : fileMutators);
      const file = mutant?.extension === PICTURE_EXTENSION ? checkGenerated(mutant.bytes, { format }) : mutant;
      if (!file?.bytes.length || this.seen.has(fileNameOf(file))) continue;
      this.seen.add(fileNameOf(file));
      const reading = valid ? this.read(file) : undefined;
      if (!reading || (reading.verdict === "valid" && reading.format === format)) return file;
    }
    return undefined;
  }
}
