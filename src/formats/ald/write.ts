import { ByteWriter } from "../../core/byte-writer.js";
import { UsageError } from "../../core/errors.js";
import { AlicesoftAldFooterMagic } from "../../generated/specs/alicesoft_ald.js";
import type { FileTime } from "../pms/file-time.js";
import { ENTRY_FIELDS_SIZE, FOOTER_SIZE, SECTOR, SLOT_SIZE, sectorsFor } from "./sectors.js";

const NAME_ALIGNMENT = 16;
const LAST_SECTOR = 0xffffff;

export interface AldFile {
  /** As stored, without the terminator. */
  name: Uint8Array;
  timestamp: FileTime;
  data: Uint8Array;
}

export interface AldContent {
  volume: number;
  /** For file numbers 1, 2, ... of the whole archive; volume 0 leaves a number unused. */
  links: readonly { volume: number; position: number }[];
  files: readonly AldFile[];
}

export const padToSector = (out: ByteWriter): ByteWriter => out.zeros(sectorsFor(out.length) * SECTOR - out.length);

/** Stores pointers 1, 2, ... in a finished volume. */
export function setPointers(volume: Uint8Array, offsets: readonly number[], firstSlot = 1): Uint8Array {
  const slots = new ByteWriter(offsets.length * SLOT_SIZE);
  for (const offset of offsets) {
    if (offset / SECTOR > LAST_SECTOR) throw new UsageError("an ALD volume holds at most 4 GiB");
    slots.u16le(offset / SECTOR).u8((offset / SECTOR) >> 16);
  }
  volume.set(slots.finish(), firstSlot * SLOT_SIZE);
  return volume;
}

/** Lays a volume out as xsys35c does. */
export function writeAld({ volume, links, files }: AldContent): Uint8Array {
  const out = padToSector(new ByteWriter().zeros((files.length + 2) * SLOT_SIZE));
  const offsets = [out.length];
  for (const link of links) out.u8(link.volume).u16le(link.position);
  for (const { name, timestamp, data } of files) {
    offsets.push(padToSector(out).length);
    const nameSize = Math.ceil((name.length + 1) / NAME_ALIGNMENT) * NAME_ALIGNMENT;
    out
      .u32le(ENTRY_FIELDS_SIZE + nameSize)
      .u32le(data.length)
      .u32le(timestamp.low)
      .u32le(timestamp.high);
    out
      .bytes(name)
      .zeros(nameSize - name.length)
      .bytes(data);
  }
  offsets.push(padToSector(out).length);
  out.u32le(AlicesoftAldFooterMagic.usual).u32le(FOOTER_SIZE).u8(volume).u16le(files.length).zeros(5);
  return setPointers(out.finish(), offsets, 0);
}
