import type { DecodeOptions } from "../../src/core/options.js";
import { decode } from "../../src/formats/read.js";
import { loadKsyFormat } from "../../src/system/ksy/load-format.js";
import { type BranchMap, branchMap, hits } from "../coverage/counters.js";
import { FeatureSet, takenBranches } from "../coverage/features.js";
import { Queue, type QueueEntry } from "../engine/queue.js";
import { Counter } from "../engine/tally.js";
import type { Input } from "../input.js";
import { generationMutators } from "../mutators/generation.js";
import { fileMutators, mutate } from "../mutators/index.js";
import { readSpecimen } from "../mutators/read-specimen.js";
import type { Specimen } from "../mutators/specimen.js";
import { startMeter } from "../oracles/allocation-meter.js";
import { Examiner, type Outcome, VARIANTS } from "../oracles/examine.js";
import { Random } from "../random.js";
import { giveSign } from "./beacon.js";
import type { Attempt, Batch, Judgement, ReadSettings, RunSettings, Service } from "./protocol.js";

/** Enough to name a cause. */
const STACK_FRAMES = 5;
const MOST_SPECIMENS = 8192;
const MUTATORS = [...fileMutators, ...generationMutators];
const NO_FEATURES = new FeatureSet(hits.length);

/**
 * Runs in a row share a parent, which keeps the processor's and the compiler's caches warm. The blocks grow from 1 to
 * 32 runs, so that a short campaign still meets many files.
 */
function firstOfBlock(run: number): number {
  const length = 2 ** Math.max(0, Math.min(5, Math.floor(Math.log2(run)) - 8));
  return run - (run % length);
}

function fateOf({ fault, verdict, digest }: Outcome, parent: QueueEntry): string {
  if (fault) return "failed";
  if (verdict === "valid") return digest === parent.digest ? "samePicture" : "otherPicture";
  return verdict === "damaged" ? "rejected" : verdict;
}

/** The worker's side: it makes mutants and tries them. */
export class Session implements Service {
  private readonly queue = new Queue();
  private readonly specimens = new Map<number, Specimen>();
  private readonly known = new FeatureSet(hits.length);
  private options!: DecodeOptions;
  private examiner!: Examiner;
  private counter = new Counter();
  private signsEachStage = false;

  async setUp({ maxPixels, ksy, ksyPath, maxFields }: ReadSettings): Promise<BranchMap> {
    const options = { maxPixels, format: ksy === undefined ? undefined : await loadKsyFormat(ksy, ksyPath, maxFields) };
    this.options = options;
    this.examiner = new Examiner(options, {
      stage: (name) => this.signsEachStage && giveSign(0, name),
      note: (...key) => this.counter.add(...key),
    });
    return branchMap;
  }

  judge(input: Input, variant: number): Judgement {
    this.signsEachStage = true;
    return this.examine(input, variant, NO_FEATURES);
  }

  learn(entries: QueueEntry[], features: number[]): void {
    for (const entry of entries) this.queue.add(entry);
    this.known.add(features);
  }

  prepare({ seed, shard, layers }: RunSettings, run: number): Attempt {
    startMeter(Number.POSITIVE_INFINITY);
    const random = new Random(seed, shard, run);
    const variant = random.below(VARIANTS);
    const parent = this.queue.pick(new Random(seed, shard, firstOfBlock(run), 0));
    const { format, bytes, extension } = this.queue.entries[parent]!;
    const donor = (): Specimen => this.specimenAt(this.queue.pick(random, format));
    const mutant = mutate({ parent: this.specimenAt(parent), random, layers, donor }, MUTATORS);
    return { run, parent, variant, mutant: mutant ?? { bytes, extension, mutator: "unchanged", steps: [] } };
  }

  fuzz(settings: RunSettings, runs: number[], signEvery: number): Batch {
    const notable: Batch["notable"] = [];
    this.counter = new Counter();
    this.signsEachStage = false;
    for (const [index, run] of runs.entries()) {
      if (index % signEvery === 0) giveSign(run);
      const attempt = this.prepare(settings, run);
      const { outcome, features } = this.examine(attempt.mutant, attempt.variant, this.known);
      this.record(attempt, outcome);
      if (outcome.fault) notable.push({ ...attempt, outcome, features: [] });
      else if (this.known.add(features).length > 0) notable.push({ ...attempt, outcome, features });
    }
    return { tally: this.counter.toTally(), notable };
  }

  private examine(input: Input, variant: number, known: FeatureSet): Judgement {
    hits.fill(0);
    // Readers meet the end of the data as an exception, so traces are taken only when a failure is tried again.
    Error.stackTraceLimit = 0;
    const outcome = this.examiner.examine(input, variant);
    Error.stackTraceLimit = STACK_FRAMES;
    if (outcome.fault) outcome.fault = this.examiner.examine(input, variant).fault ?? outcome.fault;
    const marks = outcome.marks ? outcome.codes.concat(outcome.marks) : outcome.codes;
    const features = known.unknownIn(hits, marks, outcome.verdict === "valid");
    if (features.length > 0 && outcome.verdict === "valid") outcome.traits = this.traitsOf(outcome.file ?? input);
    return { outcome, features };
  }

  /** Read once more, since the oracles' random choices have added branches that say nothing of the file. */
  private traitsOf({ bytes, extension }: Input): number[] | undefined {
    hits.fill(0);
    startMeter(Number.POSITIVE_INFINITY);
    try {
      decode(bytes, { ...this.options, fileName: `input${extension}` });
    } catch {
      return undefined;
    }
    return takenBranches(hits);
  }

  private record({ parent, mutant: { mutator } }: Attempt, outcome: Outcome): void {
    const entry = this.queue.entries[parent]!;
    const fate = fateOf(outcome, entry);
    this.counter.add("fate", entry.format, mutator, fate);
    for (const [index, code] of outcome.codes.entries()) {
      if (fate === "rejected" && index < outcome.errorCount) this.counter.add("error", entry.format, mutator, code);
      this.counter.add("code", code);
    }
  }

  private specimenAt(index: number): Specimen {
    if (!this.specimens.has(index)) {
      if (this.specimens.size === MOST_SPECIMENS) this.specimens.clear();
      this.specimens.set(index, readSpecimen(this.queue.entries[index]!, this.options));
    }
    return this.specimens.get(index)!;
  }
}
