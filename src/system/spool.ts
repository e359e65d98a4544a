import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const PIECE = 1 << 18;

/** A file without a name, so that nothing is left behind however the process ends. */
function openNamelessFile(): number {
  const folder = mkdtempSync(join(tmpdir(), "kt-spool-"));
  const descriptor = openSync(join(folder, "spool"), "w+");
  rmSync(folder, { recursive: true, force: true });
  return descriptor;
}

/** Holds text that must wait for a heading: in memory while it is short, and then on disk. */
export class Spool {
  private pending = "";
  private descriptor: number | undefined;

  add(text: string): void {
    this.pending += text;
    if (this.pending.length < PIECE) return;
    this.descriptor ??= openNamelessFile();
    writeFileSync(this.descriptor, this.pending);
    this.pending = "";
  }

  /** Hands over everything, once. */
  drain(write: (text: string) => void): void {
    if (this.descriptor !== undefined) {
      const piece = new Uint8Array(PIECE);
      const decoder = new TextDecoder();
      for (let position = 0, count = 1; count > 0; position += count) {
        count = readSync(this.descriptor, piece, 0, PIECE, position);
        write(decoder.decode(piece.subarray(0, count), { stream: true }));
      }
      closeSync(this.descriptor);
    }
    write(this.pending);
  }
}
