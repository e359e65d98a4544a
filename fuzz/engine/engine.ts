import type { BranchMap } from "../coverage/counters.js";
import type { Coverage } from "../coverage/coverage.js";
import { branchOf, FeatureSet } from "../coverage/features.js";
import type { Input } from "../input.js";
import type { Outcome } from "../oracles/examine.js";
import type { Fault } from "../oracles/oracle.js";
import type { JudgeSettings } from "../worker/judge.js";
import type { Batch, RunSettings } from "../worker/protocol.js";
import { Lane } from "./lane.js";
import type { QueueEntry } from "./queue.js";
import { addTally, count, type Tally } from "./tally.js";

/** A mutant joins the queue only up to this size, or its parent's. */
const LARGEST_QUEUED = 1 << 15;
/** Runs for each worker. All wait for the slowest at the end of a round, so a long one wastes less. */
const LONGEST_ROUND = 4096;

export interface EngineSettings extends JudgeSettings, RunSettings {
  jobs: number;
  /** Only files of these formats are queued; all when it is empty. */
  formats: string[];
}

/** How an input came to be. */
export interface Origin {
  /** A seed's name, or else the mutator and what it did. */
  description: string;
  /** The variant under which it showed its features. */
  variant: number;
  /** An index into the queue; a seed has none. */
  parent?: number;
}

export interface Finding extends Input {
  fault: Fault;
  format: string | null;
  origin: Origin;
  /** Counted from 1; 0 for a seed. */
  run: number;
}

const clamp = (value: number, least: number, most: number): number =>
  Math.max(least, Math.min(most, Math.floor(value)));

/**
 * Fuzzes in rounds. The queue stands still during a round, each run draws its own random numbers, and results are
 * taken in the order of the runs, so it does not matter which worker finishes first.
 */
export class Engine {
  readonly entries: (QueueEntry & { origin: Origin })[] = [];
  readonly judge: Lane;
  tally: Tally = {};
  runs = 0;
  private readonly lanes: Lane[];
  private readonly features: number[] = [];
  private known = new FeatureSet(0);
  private branches: BranchMap = { build: "", files: [] };

  constructor(private readonly settings: EngineSettings) {
    this.lanes = Array.from({ length: settings.jobs }, () => settings.newLane?.(settings) ?? new Lane(settings));
    this.judge = this.lanes[0]!;
  }

  get coverage(): Coverage {
    const reached = new Set(this.features.flatMap((feature) => branchOf(feature) ?? []));
    return { ...this.branches, reached: [...reached].sort((a, b) => a - b) };
  }

  async start(): Promise<void> {
    [this.branches] = (await Promise.all(this.lanes.map((lane) => lane.start()))) as [BranchMap];
    this.known = new FeatureSet(this.branches.files.reduce((sum, { lines }) => sum + lines.length, 0));
  }

  close(): void {
    for (const lane of this.lanes) lane.close();
  }

  /** Tries a file as it is, and queues it unless it fails without features or is of no wanted format. */
  async offer(input: Input, origin: Origin): Promise<Finding | undefined> {
    const { outcome, features } = await this.judge.judge(input, origin.variant);
    if (!this.wants(outcome) && (this.settings.formats.length > 0 || !outcome.fault)) return undefined;
    const finding = outcome.fault && { ...input, fault: outcome.fault, format: outcome.format, origin, run: 0 };
    if (finding && features.length === 0) return finding;
    this.features.push(...this.known.add(features));
    for (const code of outcome.codes) this.tally[`code\t${code}`] ??= 0;
    this.enqueue(outcome.file ?? input, outcome, origin);
    return finding;
  }

  /** Makes one round of runs, up to run `limit`. `goOn` is asked between batches. */
  async round(limit: number, goOn: () => boolean = () => true): Promise<Finding[]> {
    const end = Math.min(limit, this.runs + clamp(this.runs / 8, 64, LONGEST_ROUND * this.lanes.length));
    const size = clamp(this.runs / 32, 4, 256);
    const { seed, shard, layers } = this.settings;
    const batches: Batch[] = [];
    const firstOf = (index: number): number => this.runs + index * size + 1;
    await Promise.all(
      this.lanes.map(async (lane, laneIndex) => {
        for (let index = laneIndex; firstOf(index) <= end && goOn(); index += this.lanes.length) {
          const runs = Array.from({ length: Math.min(size, end - firstOf(index) + 1) }, (_, at) => firstOf(index) + at);
          batches[index] = await lane.fuzz({ seed, shard, layers }, runs, {
            entries: this.entries,
            features: this.features,
          });
        }
      }),
    );
    const findings: Finding[] = [];
    for (let index = 0; batches[index]; index++) {
      findings.push(...this.absorb(batches[index]!));
      this.runs = Math.min(end, this.runs + size);
    }
    return findings;
  }

  private wants({ format }: Outcome): boolean {
    return format !== null && (this.settings.formats.length === 0 || this.settings.formats.includes(format));
  }

  private enqueue({ bytes, extension }: Input, { format, cost, digest, traits }: Outcome, origin: Origin): void {
    const guided = this.settings.layers.includes("feedback") ? traits : undefined;
    this.entries.push({ bytes, extension, format: format!, cost, digest, traits: guided, origin });
  }

  private absorb({ tally, notable }: Batch): Finding[] {
    addTally(this.tally, tally);
    const findings: Finding[] = [];
    for (const { run, parent, variant, mutant, outcome, features } of notable) {
      const { mutator, steps } = mutant;
      const { bytes, extension } = outcome.file ?? mutant;
      const origin = {
        description: `${mutator}: ${steps.join("; ")}`,
        variant,
        parent: /^generation\.(?!repaint)/.test(mutator) ? undefined : parent,
      };
      const { format, bytes: parentBytes } = this.entries[parent]!;
      if (outcome.fault)
        findings.push({ bytes, extension, fault: outcome.fault, format: outcome.format ?? format, origin, run });
      const fresh = this.known.add(features);
      this.features.push(...fresh);
      const fits = this.wants(outcome) && bytes.length <= Math.max(LARGEST_QUEUED, parentBytes.length);
      if (fresh.length === 0 || !fits || !this.settings.layers.includes("feedback")) continue;
      this.enqueue({ bytes, extension }, outcome, origin);
      count(this.tally, "queued", mutator);
    }
    return findings;
  }
}
