import { plural } from "../../src/core/wording.js";

const KEPT_AT_EACH_END = 32 << 10;

/** Keeps both ends of what a process prints: its first complaint, and the report of its death. */
export class Capture {
  private head = Buffer.alloc(0);
  private tail = Buffer.alloc(0);
  private total = 0;

  add(chunk: Buffer): void {
    const room = KEPT_AT_EACH_END - this.head.length;
    if (room > 0) this.head = Buffer.concat([this.head, chunk.subarray(0, room)]);
    this.tail = Buffer.concat([this.tail, chunk.subarray(room)]).subarray(-KEPT_AT_EACH_END);
    this.total += chunk.length;
  }

  toString(): string {
    const dropped = this.total - this.head.length - this.tail.length;
    if (dropped === 0) return Buffer.concat([this.head, this.tail]).toString();
    return `${this.head}\n[${plural(dropped, "byte")} left out]\n${this.tail}`;
  }
}
