import { once } from "node:events";

const BATCH_LENGTH = 1 << 16;

/** Writes to standard output, and waits for a slow reader so that output does not pile up in memory. */
export async function print(data: string | Uint8Array): Promise<void> {
  if (!process.stdout.write(data)) await once(process.stdout, "drain");
}

export async function printLines(lines: Iterable<string>): Promise<void> {
  let batch = "";
  for (const line of lines) {
    batch += `${line}\n`;
    if (batch.length < BATCH_LENGTH) continue;
    await print(batch);
    batch = "";
  }
  if (batch) await print(batch);
}
