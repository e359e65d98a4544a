import { setImmediate as nextTurn } from "node:timers/promises";
import type { Tinypool } from "tinypool";
import type { Row } from "../../report/validation/writer.js";
import { type CheckedBatch, type CheckSettings, checkFiles, type Input } from "./check-files.js";

/** Work that is over sooner than this is not worth starting threads for. */
const SOLO_MILLISECONDS = 150;
/** Long enough to hide the cost of a message, short enough for the progress bar and Ctrl-C. */
const BATCH_MILLISECONDS = 40;
const LARGEST_BATCH = 128;
/** Enough to keep a worker busy while the main thread checks a batch of its own. */
const BATCHES_A_WORKER = 3;
/** Results wait for their turn, so this bounds both memory and how far others run ahead of a slow batch. */
const WAITING_A_JOB = 12;

async function startWorkers(count: number): Promise<Tinypool> {
  const { Tinypool } = await import("tinypool");
  const filename = new URL("./validate.worker.js", import.meta.url).href;
  return new Tinypool({ filename, minThreads: count, maxThreads: count, concurrentTasksPerWorker: BATCHES_A_WORKER });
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

/** A batch that is under way. It never rejects unheard: its failure is thrown when its turn comes. */
class Ticket {
  isSettled = false;

  constructor(readonly result: Promise<CheckedBatch>) {
    const settle = (): void => {
      this.isSettled = true;
    };
    result.then(settle, settle);
  }
}

/**
 * Checks the inputs in batches and gives the rows in their order. The main thread is one of the jobs, since every
 * further thread has to compile the decoders anew: it takes a batch whenever the workers have their fill.
 */
export async function* checkAll(
  inputs: AsyncIterator<Input>,
  settings: CheckSettings,
  jobs: number,
): AsyncGenerator<Row[]> {
  const tickets: Ticket[] = [];
  let workers: Tinypool | undefined;
  let size = 1;
  let worked = 0;
  try {
    for (;;) {
      const mayStart = !tickets[0]?.isSettled && tickets.length < jobs * WAITING_A_JOB;
      const batch = { inputs: mayStart ? await take(inputs, size) : [], settings };
      if (batch.inputs.length > 0) {
        if (jobs > 1 && worked > SOLO_MILLISECONDS) workers ??= await startWorkers(jobs - 1);
        const hasRoom = tickets.filter(({ isSettled }) => !isSettled).length < (jobs - 1) * BATCHES_A_WORKER;
        const ticket = new Ticket(workers && hasRoom ? workers.run(batch) : checkFiles(batch));
        tickets.push(ticket);
        if (workers && hasRoom) continue;
        await ticket.result;
        // Signals and the workers' results come in only between turns of the event loop.
        await nextTurn();
        continue;
      }
      const checked = await tickets.shift()?.result;
      if (!checked) return;
      worked += checked.milliseconds;
      size = nextBatchSize(size, checked);
      yield checked.rows;
    }
  } finally {
    await workers?.destroy();
  }
}
