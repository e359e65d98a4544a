import { setImmediate as nextTurn } from "node:timers/promises";
import type { Tinypool } from "tinypool";
import type { Row } from "../../report/validation/writer.js";
import { type CheckedBatch, type CheckSettings, checkFiles, type Input } from "./check-files.js";

/** Work that is over sooner than this is not worth starting threads for. */
const SOLO_MILLISECONDS = 150;
/** Long enough to hide the cost of a message, short enough for the progress bar and Ctrl-C. */
const BATCH_MILLISECONDS = 40;
const LARGEST_BATCH = 128;
/** Results wait for their turn, so this bounds both memory and how far others run ahead of a slow batch. */
const BATCHES_A_WORKER = 4;

async function startWorkers(jobs: number): Promise<Tinypool> {
  const { Tinypool } = await import("tinypool");
  const filename = new URL("./validate.worker.js", import.meta.url).href;
  return new Tinypool({ filename, minThreads: jobs, maxThreads: jobs, concurrentTasksPerWorker: 2 });
}

async function take(inputs: AsyncIterator<Input>, count: number): Promise<Input[]> {
  const taken: Input[] = [];
  while (taken.length < count) {
    const next = await inputs.next();
    if (next.done) break;
    taken.push(next.value);
  }
  return taken;
}

function nextBatchSize(size: number, { rows, milliseconds }: CheckedBatch): number {
  const fitting = Math.floor((rows.length * BATCH_MILLISECONDS) / milliseconds);
  return Math.max(1, Math.min(fitting, size * 2, LARGEST_BATCH));
}

/** Checks the inputs in batches, on worker threads once there is enough to do, and gives the rows in their order. */
export async function* checkAll(
  inputs: AsyncIterator<Input>,
  settings: CheckSettings,
  jobs: number,
): AsyncGenerator<Row[]> {
  const running: Promise<CheckedBatch>[] = [];
  let workers: Tinypool | undefined;
  let size = 1;
  let worked = 0;
  try {
    for (;;) {
      while (running.length < (workers ? jobs * BATCHES_A_WORKER : 1)) {
        const batch = { inputs: await take(inputs, size), settings };
        if (batch.inputs.length === 0) break;
        if (jobs > 1 && worked > SOLO_MILLISECONDS) workers ??= await startWorkers(jobs);
        const result = workers ? workers.run(batch) : checkFiles(batch);
        // A failure is thrown when its turn comes.
        result.catch(() => {});
        running.push(result);
      }
      const checked = await running.shift();
      if (!checked) return;
      worked += checked.milliseconds;
      size = nextBatchSize(size, checked);
      yield checked.rows;
      // Signals are handled only between turns of the event loop.
      if (!workers) await nextTurn();
    }
  } finally {
    await workers?.destroy();
  }
}
