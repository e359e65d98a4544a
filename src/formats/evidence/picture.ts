import type { Finding, PixelRange } from "../../core/finding.js";
import { makeFinding } from "../../core/finding-list.js";
import { unclaimed } from "../../core/gaps.js";
import type { DecodedImage } from "../../core/image.js";
import { endOf, findNode, overlaps, type Span } from "../../core/node.js";
import { Trust } from "../../core/trust.js";
import { missingFrom, rowsName } from "../../core/wording.js";
import { inspect } from "../read.js";
import { blankSectors, blanksInPackedData } from "./blanks.js";
import { type Clue, pixelsOf, touchedBy } from "./clue.js";
import { distrust } from "./distrust.js";
import { foreignSectors } from "./foreign-data.js";
import { noisySectors } from "./noise.js";
import { strayIndex } from "./stray-index.js";
import { MOST_PIXELS, type Subject } from "./subject.js";
import { unusualPackets } from "./writer-habits.js";

/** Each costs a pass over the packets, and more would tell nothing new. */
const MOST_CLUES = 16;

function cluesInPlainRows(subject: Subject, stream: Span): Clue[] {
  const stride = subject.strideOf(stream);
  if (stride === undefined) return [];
  const clues = [...blankSectors(subject, stream, stride), ...noisySectors(subject.file, stream, stride)];
  if (clues.length === 0) return [];
  const [touched] = touchedBy(subject, [stream]);
  return touched && subject.isPacked(touched[0].plane) ? [] : clues;
}

/** Any bytes make a palette. Only the tree tells where it lies, so that is built when a sector looks foreign. */
function cluesInPalette({ file, bytes, image, format }: Subject): Clue[] {
  const afterSignature = { offset: image.offset + 1, length: image.length - 1 };
  const parts = image.palette ? unclaimed(afterSignature, image.streams) : [];
  if (parts.every((part) => foreignSectors(file, part).length === 0)) return [];
  const palette = findNode(
    inspect(bytes, { format, outline: true, maxPixels: image.pixels.length * 2 }).tree,
    "palette",
  );
  if (!palette || palette.offset === 0) return [];
  return foreignSectors(file, { offset: image.offset + palette.offset, length: palette.length }, "the palette");
}

/** One clue a place: the kinds come most telling first. */
function cluesOf(subject: Subject): Clue[] {
  const { file, image } = subject;
  // With an error the verdict is settled, and the pixels are not the ones that the writer saw.
  const oddities = image.trust ? [] : unusualPackets(subject);
  const all = [
    ...image.streams.flatMap((stream) => [
      ...(oddities ? blanksInPackedData(subject, stream) : []),
      ...foreignSectors(file, stream)
        .filter(({ offset }) => offset > image.offset)
        .slice(0, MOST_CLUES),
      ...cluesInPlainRows(subject, stream).slice(0, MOST_CLUES),
    ]),
    ...cluesInPalette(subject),
    ...strayIndex(subject),
    ...(oddities ?? []),
  ];
  return all.filter((clue, index) => all.findIndex((other) => overlaps(other, clue)) === index).slice(0, MOST_CLUES);
}

export const rowsOf = ({ first, count }: PixelRange, width: number): string =>
  rowsName(Math.floor(first / width), Math.floor((first + count - 1) / width));

function effectOf({ kind }: Clue, pixels: PixelRange, { width, height }: DecodedImage): string {
  return kind.severity === "error" ? missingFrom(pixels.first, width, height) : `look at ${rowsOf(pixels, width)}`;
}

/** The findings for one picture, up to the byte at which a proved fault makes the rest meaningless. */
export function examinePicture(subject: Subject, index: number, faultAt: number): Finding[] {
  const { image } = subject;
  if (image.pixels.length > MOST_PIXELS) return [];
  const clues = cluesOf(subject).filter((clue) => endOf(clue) <= faultAt);
  const proved = clues.filter(({ kind }) => kind.severity === "error");
  const decisive = clues.filter(({ isDecisive }) => isDecisive).sort((a, b) => a.offset - b.offset);
  if (proved.length > 0) distrust(subject, proved, Trust.missing);
  if (image.trust && decisive.length > 0) distrust(subject, decisive, Trust.doubtful);
  return clues.map((clue) => {
    const pixels = pixelsOf(subject, clue);
    const message = `${image.name ? `${image.name}: ` : ""}${clue.seen}${pixels ? `; ${effectOf(clue, pixels, image)}` : ""}`;
    return { ...makeFinding(clue.kind, clue, message), ...(pixels && { pixels: { image: index, ...pixels } }) };
  });
}
