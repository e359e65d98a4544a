import type { BranchMap } from "../coverage/counters.js";
import type { QueueEntry } from "../engine/queue.js";
import type { Tally } from "../engine/tally.js";
import type { Input } from "../input.js";
import type { Layer, Mutant } from "../mutators/mutator.js";
import type { Outcome } from "../oracles/examine.js";

/** How inputs are read. */
export interface ReadSettings {
  maxPixels: number;
  /** A user's own spec, with the folders of its imports and its limit. Every input is then read with it. */
  ksy?: string;
  ksyPath?: string[];
  maxFields?: number;
  /** Someone else's decoder, the outcomes that fail its run, and its time limit if one was given. */
  exec?: string;
  failOn?: string[];
  timeout?: number;
}

/** With the queue, these decide what each run does. */
export interface RunSettings {
  seed: number;
  /** From 1. */
  shard: number;
  layers: Layer[];
}

export interface Judgement {
  outcome: Outcome;
  /** All of them from `judge`; only those that are new to the worker in a batch. */
  features: number[];
}

export interface Attempt {
  run: number;
  /** An index into the queue. */
  parent: number;
  variant: number;
  mutant: Mutant;
}

export interface Batch {
  tally: Tally;
  /** The runs that failed or have new features, in order. */
  notable: (Attempt & Judgement)[];
}

/** What a worker can be asked. */
export interface Service {
  setUp(settings: ReadSettings): BranchMap | Promise<BranchMap>;
  judge(input: Input, variant: number): Judgement;
  /** Adds to the worker's copy of the queue and of the known features. */
  learn(entries: QueueEntry[], features: number[]): void;
  /** Makes a run's mutant without trying it. */
  prepare(settings: RunSettings, run: number): Attempt;
  /** Gives a sign before the first run, and then before every `signEvery` runs. */
  fuzz(settings: RunSettings, runs: number[], signEvery: number): Batch;
}

export type Request = [method: keyof Service, ...parameters: unknown[]];
export type Reply = { result: unknown } | { error: string };
