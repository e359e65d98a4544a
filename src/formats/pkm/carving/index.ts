import { type Carving, exactly, type Trial } from "../../../core/carving.js";
import { type Parsed, parse } from "../../../core/kaitai/parse.js";
import { type Grafx2Pkm, Grafx2PkmSpec } from "../../../generated/specs/grafx2_pkm.js";
import { type ForeignTail, foreignTail, streamEnd, tailFault } from "../../carving/foreign-tail.js";
import { scratchPixels } from "../../carving/scratch-pixels.js";
import { SIGNATURE } from "../header.js";
import { unpackPkm } from "../unpack.js";
import { PkmWatch } from "./evidence.js";
import { isHopeless, makesSense } from "./sense.js";

const parseHeader = (bytes: Uint8Array): Parsed<Grafx2Pkm> => parse(Grafx2PkmSpec, "grafx2_pkm", bytes);

function accepts(bytes: Uint8Array, at: number): boolean {
  if (isHopeless(bytes, at)) return false;
  const parsed = parseHeader(bytes.subarray(at));
  return parsed.complete && makesSense(parsed.value);
}

function trial(bytes: Uint8Array): Trial {
  const parsed = parseHeader(bytes);
  if (!parsed.complete) return { start: 0, end: bytes.length, ranOut: true, fault: "the file ends before its pixels" };
  const file = parsed.value;
  const size = { width: file.width, height: file.height };
  const total = file.width * file.height;
  const start = parsed.length - file.pixelData.length;
  const pixels = scratchPixels(8, total, file.pixelData.length) as Uint8Array;
  const watch = new PkmWatch(file);
  const { made, consumed } = unpackPkm(file.pixelData, file, total, pixels, watch);
  const ranOut = made < total;
  const data = { start, end: ranOut ? bytes.length : start + consumed, stride: file.width, highestLiteral: 0xff };
  const damaged = (fault: string): Trial => ({ start: 0, end: streamEnd(bytes, data), size, ranOut, fault });
  if (ranOut) return damaged("the pixel data ends early");
  if (made > total) return damaged("a run passes the last pixel");

  const tail = foreignTail(bytes, data);
  const isOwn = (doubtful: ForeignTail): boolean => {
    const tailWatch = new PkmWatch(file, doubtful.start - start);
    unpackPkm(file.pixelData, file, total, pixels, tailWatch);
    return tailWatch.owns(doubtful.kind, data.end - doubtful.start);
  };
  const fault = tail && !isOwn(tail) ? tailFault(tail) : watch.fault(start);
  return fault ? damaged(fault) : { start: 0, end: data.end, size, selfChecking: watch.isKept };
}

export const pkmCarving: Carving = { signature: exactly([...SIGNATURE, 0]), accepts, trial };
