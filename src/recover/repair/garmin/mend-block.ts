import { isAllZero, toHex } from "../../../core/bytes.js";
import { hasSizeExcess } from "../../../formats/garmin/body.js";
import { flagsOddity, type Header } from "../../../formats/garmin/header.js";
import {
  bodySize,
  Flag,
  HEADER_SIZE,
  hasAlphaMap,
  isCompressed,
  type Layout,
  MAP_ENTRY_SIZE,
  SIZE_EXCESS,
} from "../../../formats/garmin/layout.js";
import { LZW_HEADER_SIZE } from "../../../formats/garmin/lzw/code-book.js";
import { commonActions } from "../actions.js";
import { demote, Origin } from "../mask.js";
import { unreadFlags } from "../unread.js";
import { type BlockJob, type Draft, spanOf } from "./draft.js";
import { finish, type MendedBlock } from "./finish.js";
import { blamesHeader } from "./header/blame-header.js";
import { isPossible } from "./header/find-layout.js";
import { affordable, fitsSizeField, inferLayout, reportHeader, statedHeader } from "./header/mend-header.js";
import { ascends, CONVINCING_CODES, type FoundBook, findBook } from "./lzw/find-book.js";
import { mendStream, splitRawAlpha } from "./lzw/mend-stream.js";
import { StretchJudge } from "./lzw/stretch.js";
import { StreamWalk, soundYield, type Walked } from "./lzw/walk.js";
import { LARGEST_SEARCHED, mendRows } from "./rows/mend-rows.js";

/** No more is expanded than the reader would take by default. */
const LARGEST_BODY = 3 * 2 ** 26;
const WIPED_BYTES = 64;

function reportSizeField(job: BlockJob): void {
  job.act(commonActions.field, "the size field was set to the size of the body", spanOf(4, 8));
}

function withHeader(job: BlockJob, stated: Header, layout: Layout, mend: () => Draft | undefined): Draft | undefined {
  const isInferred = reportHeader(job, stated, layout);
  const draft = mend();
  if (draft && isInferred) demote(draft.origins, Origin.moved);
  return draft;
}

function mendRaw(job: BlockJob, stated: Header): MendedBlock | undefined {
  const data = job.bytes.subarray(HEADER_SIZE);
  const plain = { ...stated, flags: stated.flags & ~Flag.compressed };
  const isSized = fitsSizeField(plain);
  const declared = stated.declaredEnd - HEADER_SIZE;
  const isBelieved = isSized || (isPossible(plain) && bodySize(plain) === data.length);
  const sizes = [declared, ...(hasAlphaMap(stated) ? [declared - SIZE_EXCESS] : []), data.length];
  const inferred = isBelieved ? plain : inferLayout(job, stated, data, sizes);
  const layout = inferred && affordable(inferred, data.length);
  if (!layout) return undefined;
  const sizeExcess = hasSizeExcess(stated, HEADER_SIZE + bodySize(layout));
  if (declared !== bodySize(layout) && !sizeExcess) reportSizeField(job);
  const draft = withHeader(job, stated, layout, () => mendRows(job, layout));
  return draft && finish(job, draft, { sizeExcess });
}

/** Zeros are legal codes but not greedy ones, so a wiped sector must not pass for another writer's style. */
function runsIntoZeros({ stream, pieces }: Walked): boolean {
  const { count, bit } = pieces[0]!.trial;
  const after = stream.subarray((bit + 7) >>> 3).subarray(0, WIPED_BYTES);
  return count >= CONVINCING_CODES && after.length === WIPED_BYTES && isAllZero(after);
}

/** The stream's pieces; by legality alone if its writer turns out not to be greedy. */
function walkStream(job: BlockJob, judge: StretchJudge, stream: Uint8Array, start: number, surplus: number): Walked {
  const unread = job.unread.length > 0 ? unreadFlags(job.unread, job.bytes.length).subarray(start) : undefined;
  const walk = (): Walked => ({
    judge,
    stream,
    start,
    surplus,
    pieces: new StreamWalk(judge, stream, surplus, unread).pieces,
  });
  const strict = walk();
  if (strict.pieces.some(({ isSound }) => isSound) || runsIntoZeros(strict)) return strict;
  judge.isGreedy = false;
  const lenient = walk();
  judge.isGreedy = lenient.pieces.filter(({ isSound }) => isSound).length < 2;
  return judge.isGreedy ? strict : lenient;
}

/** With sound codes throughout, a body of another size may mean that the header is wrong. */
function layoutOfStream(
  job: BlockJob,
  stated: Header,
  { judge, stream, pieces, surplus }: Walked,
  rawAlpha: number,
): Layout | undefined {
  const made = soundYield(pieces);
  const isWhole = pieces.every(({ isSound }) => isSound) && pieces.at(-1)!.trial.outcome === "end-code";
  const excess = made + rawAlpha - bodySize(stated);
  const fitsOneField =
    excess !== 0 && [stated.stride, stated.height, MAP_ENTRY_SIZE].some((unit) => excess % unit === 0);
  // Codes that the size field misses explain a short body well enough.
  if (isPossible(stated) && (!isWhole || !fitsOneField || surplus < 0 || made > LARGEST_SEARCHED)) return stated;
  const body = judge.expand(stream, 0, pieces.at(-1)!.endBit, LARGEST_SEARCHED);
  const found = inferLayout(job, stated, body, isWhole ? [made] : []);
  return isPossible(stated) && !(found && blamesHeader(stated, found, body)) ? stated : found;
}

function mendCompressed(
  job: BlockJob,
  stated: Header,
  { book, start, isAsStated }: FoundBook,
): MendedBlock | undefined {
  const judge = new StretchJudge(book);
  const codes = job.bytes.subarray(start);
  const rawAlpha = splitRawAlpha(stated, codes, judge);
  const shift = start - HEADER_SIZE - LZW_HEADER_SIZE - book.byteMap.length;
  const surplus = job.bytes.length - stated.declaredEnd - shift;
  const walked = walkStream(job, judge, codes.subarray(0, codes.length - rawAlpha.length), start, surplus);
  const found = layoutOfStream(job, stated, walked, rawAlpha.length);
  const available = Math.max(soundYield(walked.pieces), walked.pieces[0]!.trial.made);
  const layout = found && affordable({ ...found, flags: found.flags | Flag.compressed }, available);
  if (!layout || bodySize(layout) > LARGEST_BODY) return undefined;
  const lzwHeader = spanOf(HEADER_SIZE, start);
  if (!isAsStated)
    job.act(commonActions.field, "the LZW header was worked out from its byte map and the codes", lzwHeader);
  // The alpha map was split off by the stated size, which the stream may have overruled.
  const fits = hasAlphaMap(layout) && layout.width * layout.height === rawAlpha.length;
  const alphas = fits ? rawAlpha : codes.subarray(0, 0);
  const draft = withHeader(job, stated, layout, () => mendStream(job, walked, layout, alphas))!;
  if (!ascends(book.byteMap)) {
    demote(draft.origins, Origin.moved);
    job.act(
      commonActions.ambiguous,
      "the byte map is out of order, so some values may be wrong all over the picture",
      lzwHeader,
    );
  }
  const lzw = { maxWidth: book.maxWidth, byteMap: toHex(book.byteMap), endCode: true, rawAlpha: alphas.length > 0 };
  return finish(job, draft, { lzw });
}

/** Undefined when a valid block needs nothing, or when nothing can be made of a damaged one. */
export function mendBlock(job: BlockJob): MendedBlock | undefined {
  const stated = statedHeader(job.bytes);
  if (!stated || (job.isValid && isCompressed(stated) && job.unread.length === 0)) return undefined;
  const fitsRaw = fitsSizeField(stated);
  const found =
    fitsRaw && !isCompressed(stated) ? undefined : findBook(job.bytes, job.bytes.length - stated.declaredEnd);
  if (found && (found.isConvincing || (isCompressed(stated) && !fitsRaw))) return mendCompressed(job, stated, found);
  // Unless its sizes show the flag to be wrong, what is left of a compressed block is no rows.
  const isBeyondHelp = isCompressed(stated) && !flagsOddity(stated.flags) && isPossible(stated) && !fitsRaw;
  return isBeyondHelp ? undefined : mendRaw(job, stated);
}
