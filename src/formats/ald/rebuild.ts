import { ByteWriter } from "../../core/byte-writer.js";
import { UsageError } from "../../core/errors.js";
import { parse } from "../../core/kaitai/parse.js";
import { type AlicesoftAldEntry, AlicesoftAldSpec } from "../../generated/specs/alicesoft_ald.js";
import { nameBytesOf } from "./entry.js";
import { ENTRY_FIELDS_SIZE, SLOT_SIZE } from "./sectors.js";
import { readVolume, type Slot, type Volume } from "./volume.js";
import { padToSector, setPointers, writeAld } from "./write.js";

function wholeEntries(bytes: Uint8Array, volume: Volume): (Slot & { entry: AlicesoftAldEntry })[] {
  const broken = new UsageError("the archive's tables or entry headers are damaged; mend them with kt-repair first");
  if (volume.isSound.includes(false) || volume.slots.length !== volume.entryCount || volume.footerStart > bytes.length)
    throw broken;
  return volume.slots.map((slot) => {
    const parsed = parse(AlicesoftAldSpec, "entry", bytes.subarray(slot.start, slot.end));
    if (!parsed.complete || parsed.value.lenHeader < ENTRY_FIELDS_SIZE) throw broken;
    return { ...slot, entry: parsed.value };
  });
}

/** Only the replaced entries' data and sizes change, and the pointers after them. */
export function rebuildAld(bytes: Uint8Array, replacements: ReadonlyMap<number, Uint8Array>): Uint8Array {
  const volume = readVolume(bytes);
  const out = new ByteWriter(bytes.length).bytes(bytes.subarray(0, volume.linkEnd));
  const offsets: number[] = [];
  for (const { start, end, entry } of wholeEntries(bytes, volume)) {
    offsets.push(out.length);
    const data = replacements.get(start + entry.lenHeader);
    if (data) {
      out.u32le(entry.lenHeader).u32le(data.length).u32le(entry.timestamp.low).u32le(entry.timestamp.high);
      padToSector(out.bytes(entry.name).bytes(data));
    } else out.bytes(bytes.subarray(start, end));
  }
  offsets.push(out.length);
  const rebuilt = out.bytes(bytes.subarray(volume.footerStart)).finish();
  // Old pointers left after the table would now lead into other entries, and pass for a sign of lost bytes.
  if (rebuilt.length !== bytes.length) rebuilt.fill(0, (offsets.length + 1) * SLOT_SIZE, volume.linkStart);
  return setPointers(rebuilt, offsets);
}

export function rewriteAld(bytes: Uint8Array): Uint8Array {
  const volume = readVolume(bytes);
  const files = wholeEntries(bytes, volume).map(({ entry }) => ({
    name: nameBytesOf(entry.name),
    timestamp: entry.timestamp,
    data: entry.data,
  }));
  return writeAld({ volume: volume.number, links: volume.links, files });
}
