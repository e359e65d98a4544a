import { isRefusal } from "../../core/finding.js";
import type { Format } from "../../core/format.js";
import type { DecodedImage } from "../../core/image.js";
import { endOf, type Span } from "../../core/node.js";
import { DEFAULT_MAX_PIXELS } from "../../core/options.js";
import { PixelPool } from "../../core/pixel-pool.js";
import { unreadWithin } from "../../core/rescue-map.js";
import { plural } from "../../core/wording.js";
import { decode } from "../../formats/read.js";
import type { Measured } from "./measure.js";
import type { CarveHit, CarveOptions } from "./types.js";

type Judgement = Pick<CarveHit, "verdict" | "reason" | "width" | "height" | "unread">;

const POOL_BYTES = 4 << 20;
/** A few bytes can name a huge picture, so all pictures together get this many times the limit of one, */
const LIMITS_IN_ALL = 4;
/** and this many pixels for each byte of the input. */
const PIXELS_A_BYTE = 256;

let pool: PixelPool | undefined;

/** Gives each measured file its verdict. */
export class Judge {
  private pixelsSpent = 0;

  constructor(private readonly options: CarveOptions) {}

  judge(bytes: Uint8Array, format: Format, measured: Measured): CarveHit {
    const span = { offset: measured.start, length: bytes.length };
    const { verdict, ...detail } = this.objection(span, measured) ?? this.read(bytes, format, endOf(span));
    return { ...span, format: format.id, verdict, ...measured.size, ...detail };
  }

  private objection(span: Span, { tooLong, fault }: Measured): Judgement | undefined {
    if (tooLong) {
      return {
        verdict: "refused",
        reason: "the file goes on past the length limit (--max-length), and only its start is kept",
      };
    }
    const unread = unreadWithin(this.options.unread ?? [], span);
    const lost = unread.reduce((sum, hole) => sum + hole.length, 0);
    if (lost > 0)
      return { verdict: "damaged", reason: `the disk did not give up ${plural(lost, "byte")} of it`, unread };
    return fault ? { verdict: "damaged", reason: fault } : undefined;
  }

  /** The format's own reader has the last word on what passed the trial, so that no other command calls it damaged. */
  private read(bytes: Uint8Array, format: Format, position: number): Judgement {
    const { maxPixels: limit = DEFAULT_MAX_PIXELS } = this.options;
    const maxPixels = Math.min(limit, limit * LIMITS_IN_ALL + position * PIXELS_A_BYTE - this.pixelsSpent);
    let size: Pick<CarveHit, "width" | "height"> = {};
    const onImage = ({ width, height }: DecodedImage): void => {
      size = { width, height };
      this.pixelsSpent += width * height;
    };
    pool ??= new PixelPool(POOL_BYTES);
    pool.reset();
    const { verdict, findings } = decode(bytes, { format, maxPixels, maxFindings: 1, pool, onImage });
    if (verdict === "valid") return { verdict, ...size };
    if (verdict !== "refused") {
      return { verdict: "damaged", ...size, reason: findings.find(({ severity }) => severity === "error")?.message };
    }
    const together = "the pictures so far expand to more pixels than the limit allows (--max-pixels)";
    return { verdict, reason: maxPixels < limit ? together : findings.find(isRefusal)?.message };
  }
}
