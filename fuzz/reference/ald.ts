import { demand, littleEndian, type Member } from "./picture.js";
import { readPms } from "./pms.js";

const SECTOR = 256;

function hasPmsHeader(data: Uint8Array): boolean {
  if (data.length < 48 || data[0] !== 0x50 || data[1] !== 0x4d) return false;
  return littleEndian(data, 2, 2) === 1 && littleEndian(data, 4, 2) === 48 && (data[6] === 8 || data[6] === 16);
}

/** Pointer 0 may be obfuscated, so the table is followed from pointer 1 for as long as it rises. */
export function listAld(bytes: Uint8Array): Member[] {
  const starts: number[] = [];
  for (let at = 3; at + 3 <= (starts[0] ?? bytes.length); at += 3) {
    const start = littleEndian(bytes, at, 3) * SECTOR;
    if (start <= (starts.at(-1) ?? 0)) break;
    starts.push(start);
    if (start + SECTOR > bytes.length) break;
  }
  // The last pointer is the footer's.
  return starts.slice(0, -1).map((start) => {
    const offset = start + littleEndian(bytes, start, 4);
    const end = offset + littleEndian(bytes, start + 4, 4);
    demand(offset >= start + 16, "an entry's header is shorter than its fields");
    demand(end <= bytes.length, "an entry passes the end of the file");
    const data = bytes.subarray(offset, end);
    return { offset, certain: hasPmsHeader(data), read: () => readPms(data) };
  });
}
