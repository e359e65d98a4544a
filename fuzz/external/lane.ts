import { type Knowledge, Lane } from "../engine/lane.js";
import { count } from "../engine/tally.js";
import { fileNameOf, type Input } from "../input.js";
import type { Effort } from "../minimize.js";
import type { Outcome } from "../oracles/examine.js";
import type { Fault } from "../oracles/oracle.js";
import { PICTURE_EXTENSION } from "../picture-file.js";
import type { JudgeSettings } from "../worker/judge.js";
import type { Batch, Judgement, ReadSettings, RunSettings } from "../worker/protocol.js";
import { acceptanceOf, disagreementOf, ourPicture } from "./compare.js";
import { type Answer, Decoder } from "./decoder.js";
import { deathOf } from "./endings.js";
import { differencePicture } from "./pixels.js";

/** It leaves out those of our own oracles that run only now and then. */
const QUICK_VARIANT = 1;
/** `--timeout` is meant for the decoder; a short one must not end our own worker. */
const LEAST_WORKER_SECONDS = 10;
/** Starting a process costs far more than a reading of ours, so minimizing one failure gets only so many. */
const MOST_STARTS = 250;

export interface Trial extends Judgement {
  /** Absent when a generated picture gave no file. */
  answer?: Answer;
}

/** Could a file that we read like this still fail in that way? It saves the minimizer most starts of the decoder. */
function canShow(ours: Outcome, { oracle, cause }: Fault): boolean {
  if (oracle === "accepts") return ours.verdict === "damaged" && acceptanceOf(ours).cause === cause;
  return ours.verdict === "valid" || (oracle !== "rejects" && oracle !== "pixels");
}

/**
 * Tries inputs on someone else's decoder. Our own worker still makes the mutants and reads them: its verdict is what
 * the decoder is held against, and its branches stand in for the decoder's when the queue is chosen.
 */
export class ExternalLane extends Lane {
  override readonly effort: Effort = { tries: 1000 };
  readonly decoder: Decoder;
  private readonly read: ReadSettings;
  private readonly formats: readonly string[];
  private readonly startsFor = new WeakMap<Fault, number>();
  private hasHung = false;
  private last: { name: string; trial: Trial } | undefined;

  constructor(settings: JudgeSettings & { formats?: readonly string[] }) {
    super({ ...settings, timeout: Math.max(settings.timeout, LEAST_WORKER_SECONDS) });
    this.decoder = new Decoder(settings.read.exec!, settings.timeout);
    this.read = settings.read;
    this.formats = settings.formats ?? [];
  }

  /** Our reading alone. One that fails our own oracles is no ground to blame anybody else. */
  async ourReading(input: Input): Promise<Judgement> {
    const { outcome, features } = await super.judge(input, QUICK_VARIANT);
    return { outcome: outcome.fault ? { ...outcome, verdict: "refused", fault: undefined } : outcome, features };
  }

  /** Variants mean nothing to a decoder, so a replay that goes through them starts it once. */
  override async judge(input: Input): Promise<Trial> {
    const name = fileNameOf(input);
    if (this.last?.name !== name) this.last = { name, trial: await this.confront(input, await this.ourReading(input)) };
    return this.last.trial;
  }

  override async faultLike(fault: Fault, input: Input): Promise<Fault | undefined> {
    const starts = this.startsFor.get(fault) ?? 0;
    const ours = starts < MOST_STARTS ? await this.ourReading(input) : undefined;
    if (!ours || !canShow(ours.outcome, fault)) return undefined;
    this.startsFor.set(fault, starts + 1);
    return (await this.confront(input, ours)).outcome.fault;
  }

  override async attachments(input: Input): Promise<Record<string, Uint8Array | string | undefined>> {
    const { outcome, answer: quick } = await this.judge(input);
    const isReported = outcome.fault?.oracle === "sanitizer";
    const answer = isReported ? await this.decoder.runOnce(input, { symbols: true }) : quick;
    const png = outcome.fault?.oracle === "pixels" ? answer?.png : undefined;
    return {
      "output.txt": (answer && answer.stdout + answer.stderr) || undefined,
      "difference.png": png && differencePicture(ourPicture(input, outcome.format, this.read)!, png),
    };
  }

  override async fuzz(settings: RunSettings, runs: number[], knowledge: Knowledge): Promise<Batch> {
    const batch: Batch = { tally: {}, notable: [] };
    for (const run of runs) {
      await this.catchUp(knowledge);
      const attempt = await this.call("prepare", settings, run);
      const { outcome, features, answer } = await this.judge(attempt.mutant);
      const verdict = this.isOwed(outcome) ? outcome.verdict : "other";
      const reply = outcome.fault?.oracle ?? (answer?.exitCode === 0 ? "accepted" : "rejected");
      if (answer) count(batch.tally, "answer", knowledge.entries[attempt.parent]!.format, verdict, reply);
      batch.notable.push({ ...attempt, outcome, features });
    }
    return batch;
  }

  override close(): void {
    this.decoder.close();
    super.close();
  }

  /** A mutant can turn into another format, which the decoder need not know. */
  private isOwed({ format, verdict }: Outcome): boolean {
    const isJudged = verdict === "valid" || verdict === "damaged";
    return isJudged && (this.formats.length === 0 || this.formats.includes(format!));
  }

  private async confront(input: Input, { outcome, features }: Judgement): Promise<Trial> {
    const file = input.extension === PICTURE_EXTENSION ? outcome.file : input;
    if (!file) return { outcome, features };
    // A picture past our own limit may rightly take long.
    const mayBeSlow = outcome.verdict === "refused";
    const answer = await (mayBeSlow ? this.decoder.run(file) : this.runUntilSure(file));
    const death = deathOf(answer, this.decoder.seconds);
    if (death?.oracle === "hang" && mayBeSlow) return { outcome, features: [], answer };
    // Without features it stays out of the queue: the mutants of a deadly file would mostly die the same death.
    if (death) return { outcome: { ...outcome, fault: death }, features: [], answer };
    const fault = this.isOwed(outcome) ? disagreementOf(file, outcome, answer, this.read) : undefined;
    return { outcome: { ...outcome, fault }, features, answer };
  }

  /** A busy machine can look like a hang, so the first one has to happen twice. */
  private async runUntilSure(file: Input): Promise<Answer> {
    const answer = await this.decoder.run(file);
    if (!answer.timedOut || this.hasHung) return answer;
    const again = await this.decoder.run(file);
    this.hasHung = again.timedOut;
    return again;
  }
}
