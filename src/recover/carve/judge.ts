import type { Format } from "../../core/format.js";
import type { DecodedImage } from "../../core/image.js";
import { PixelPool } from "../../core/pixel-pool.js";
import { unreadWithin } from "../../core/rescue-map.js";
import { plural } from "../../core/wording.js";
import { decode } from "../../formats/read.js";
import type { Measured } from "./measure.js";
import type { CarveHit, CarveOptions } from "./types.js";

type Judgement = Pick<CarveHit, "verdict" | "reason" | "width" | "height">;

const POOL_BYTES = 4 << 20;
let pool: PixelPool | undefined;

/** The format's own reader has the last word on what passed the trial, so that no other command disagrees. */
function read(bytes: Uint8Array, format: Format, maxPixels: number | undefined): Judgement {
  let size: Pick<CarveHit, "width" | "height"> = {};
  const onImage = ({ width, height }: DecodedImage): void => {
    size = { width, height };
  };
  pool ??= new PixelPool(POOL_BYTES);
  pool.reset();
  const { verdict, findings } = decode(bytes, { format, maxPixels, maxFindings: 1, pool, onImage });
  if (verdict === "valid") return { verdict, ...size };
  const reason = findings.find(({ severity }) => severity === "error")?.message;
  return { verdict: verdict === "refused" ? verdict : "damaged", ...size, reason };
}

export function judge(bytes: Uint8Array, format: Format, measured: Measured, options: CarveOptions): CarveHit {
  const span = { offset: measured.start, length: bytes.length };
  const hit = { ...span, format: format.id };
  const size = measured.size ?? {};
  if (measured.tooLong) {
    const reason = "the file goes on past the length limit (--max-length), and only its start is kept";
    return { ...hit, verdict: "refused", ...size, reason };
  }
  // A stream that breaks off in a hole is trimmed to the hole's edge.
  const reach = measured.fault ? span.length + 1 : span.length;
  const holes = unreadWithin(options.unread ?? [], { ...span, length: reach });
  if (holes.length > 0) {
    const unread = unreadWithin(holes, { ...span, offset: 0 });
    const lost = unread.reduce((sum, hole) => sum + hole.length, 0);
    if (lost === 0) return { ...hit, verdict: "damaged", ...size, reason: "the data breaks off at an unread sector" };
    return {
      ...hit,
      verdict: "damaged",
      ...size,
      reason: `the disk did not give up ${plural(lost, "byte")} of it`,
      unread,
    };
  }
  if (measured.fault) return { ...hit, verdict: "damaged", ...size, reason: measured.fault };
  const { verdict, reason, ...decodedSize } = read(bytes, format, options.maxPixels);
  return { ...hit, verdict, ...size, ...decodedSize, ...(reason ? { reason } : {}) };
}
