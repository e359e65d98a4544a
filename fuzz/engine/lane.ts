import { Judge } from "../worker/judge.js";
import type { Batch, RunSettings } from "../worker/protocol.js";
import { WorkerDeath } from "../worker/watchdog.js";
import type { QueueEntry } from "./queue.js";
import { count } from "./tally.js";

/** What all workers must know. Both lists only grow. */
export interface Knowledge {
  entries: readonly QueueEntry[];
  features: readonly number[];
}

/** A worker that is kept up to date, and that finishes its runs even if one of them kills it. */
export class Lane extends Judge {
  private told = { starts: 0, entries: 0, features: 0 };
  /** A sign is a system call, so there are few until a worker dies and the run has to be known. */
  private signEvery = 16;

  async fuzz(settings: RunSettings, runs: number[], knowledge: Knowledge): Promise<Batch> {
    const fatal: Batch["notable"] = [];
    const suspected = new Set<number>();
    for (;;) {
      const remaining = runs.filter((run) => !fatal.some((attempt) => attempt.run === run));
      await this.catchUp(knowledge);
      const batch = await this.call("fuzz", settings, remaining, this.signEvery).catch((error: unknown) => {
        if (error instanceof WorkerDeath && remaining.includes(error.sign.run)) return error;
        throw error;
      });
      if (batch instanceof WorkerDeath && this.signEvery > 1) {
        this.signEvery = 1;
        continue;
      }
      if (batch instanceof WorkerDeath) {
        const retried = await this.retryAlone(settings, batch, suspected, knowledge);
        if (retried.outcome.fault) fatal.push(retried);
        continue;
      }
      for (const { parent, mutant } of fatal)
        count(batch.tally, "fate", knowledge.entries[parent]!.format, mutant.mutator, "failed");
      return { tally: batch.tally, notable: [...batch.notable, ...fatal].sort((a, b) => a.run - b.run) };
    }
  }

  /** A busy machine can look like a hang, so a run counts as fatal only when it kills a second worker. */
  private async retryAlone(
    settings: RunSettings,
    { oracle, message, sign: { run } }: WorkerDeath,
    suspected: Set<number>,
    knowledge: Knowledge,
  ): Promise<Batch["notable"][number]> {
    await this.catchUp(knowledge);
    const attempt = await this.call("prepare", settings, run);
    const { outcome } = await this.judge(attempt.mutant, attempt.variant);
    if (suspected.has(run)) outcome.fault ??= { oracle, cause: "fatal only among other runs", message };
    suspected.add(run);
    return { ...attempt, outcome, features: [] };
  }

  protected async catchUp({ entries, features }: Knowledge): Promise<void> {
    await this.start();
    const told = this.told.starts === this.starts ? this.told : { entries: 0, features: 0 };
    this.told = { starts: this.starts, entries: entries.length, features: features.length };
    if (told.entries === entries.length && told.features === features.length) return;
    await this.call("learn", entries.slice(told.entries), features.slice(told.features));
  }
}
