import { isAllZero } from "../../core/bytes.js";
import type { Match } from "../../core/format.js";
import { type Parsed, parse } from "../../core/kaitai/parse.js";
import {
  type AlicesoftPmsSystem2Header,
  AlicesoftPmsSystem2Spec,
} from "../../generated/specs/alicesoft_pms_system2.js";
import { Opcode } from "./commands.js";
import { PALETTE_SIZE, type PmsHeader } from "./header.js";
import { unpackPms8 } from "./unpack8.js";

export const SYSTEM2_SCREEN = { width: 640, height: 480 } as const;
export const SYSTEM2_HEADER_SIZE = 32;
/** A smaller picture is too easily found in any data. */
const CONVINCING_PIXELS = 64;

type System2Header = Parsed<AlicesoftPmsSystem2Header> & { complete: true };

function plausibleHeader(bytes: Uint8Array, base: number): System2Header | undefined {
  if (bytes.length < SYSTEM2_HEADER_SIZE) return undefined;
  const parsed = parse(AlicesoftPmsSystem2Spec, "header", bytes, { base });
  if (!parsed.complete) return undefined;
  const { left, top, right, bottom, flag, reserved } = parsed.value;
  const fitsScreen = left <= right && right < SYSTEM2_SCREEN.width && top <= bottom && bottom < SYSTEM2_SCREEN.height;
  return fitsScreen && flag <= 1 && isAllZero(reserved) ? parsed : undefined;
}

/** The header of a file that passes the System 2 plausibility test. */
export function system2Header(bytes: Uint8Array, base = 0): PmsHeader | undefined {
  const parsed = plausibleHeader(bytes, base);
  if (!parsed) return undefined;
  const { left, top, flag, bankMask, width, height } = parsed.value;
  return {
    depth: 8,
    width,
    height,
    length: parsed.length,
    starts: { palette: parsed.length, pixel_data: parsed.length + PALETTE_SIZE },
    meta: { x: left, y: top, bankMask, header: { system2Flag: flag } },
    locate: () => parsed.locate("right"),
  };
}

/** With no signature, the stream has to convince: zeros and sparse binary data pass the header test too. */
export function probeSystem2(bytes: Uint8Array): Match | undefined {
  const header = system2Header(bytes);
  if (!header) return undefined;
  const { width, height, starts, length } = header;
  const stream = bytes.subarray(starts.pixel_data);
  const { consumed, made, faults } = unpackPms8(stream, width, height, new Uint8Array(width * height));
  const isWhole = made === width * height && faults.length === 0;
  const isBlank = isAllZero(bytes.subarray(0, length));
  const hasColors = !isAllZero(bytes.subarray(length, starts.pixel_data));
  if (isWhole && consumed === stream.length && (!isBlank || hasColors)) return "likely";
  const soundPixels = faults[0]?.pixel ?? made;
  const usesCommands = stream.subarray(0, faults[0]?.offset ?? consumed).some((byte) => byte >= Opcode.escape);
  if (hasColors && usesCommands && soundPixels >= Math.max(width, CONVINCING_PIXELS)) return "likely";
  return isWhole || isBlank ? undefined : "weak";
}
