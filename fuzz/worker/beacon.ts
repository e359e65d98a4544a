import { readSync, writeSync } from "node:fs";

/**
 * A worker that is stuck can send no message, so before each step it writes where it is into a small file that
 * the watchdog reads. The worker inherits the file under this descriptor.
 */
const BEACON_DESCRIPTOR = 4;

export interface Sign {
  /** Changes with every step. */
  tick: number;
  run: number;
  stage: string;
}

const record = Buffer.alloc(32);
let tick = 0;
let writtenStage: string | undefined;

export function giveSign(run: number, stage = ""): void {
  record.writeDoubleLE(++tick, 0);
  record.writeDoubleLE(run, 8);
  if (stage !== writtenStage) record.write(stage.padEnd(16), 16, "latin1");
  writtenStage = stage;
  writeSync(BEACON_DESCRIPTOR, record, 0, record.length, 0);
}

export function readSign(descriptor: number): Sign {
  readSync(descriptor, record.fill(0), 0, record.length, 0);
  return { tick: record.readDoubleLE(0), run: record.readDoubleLE(8), stage: record.toString("latin1", 16).trim() };
}
