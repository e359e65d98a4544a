import { FILLERS } from "../../core/disk-bytes.js";
import { endOf, type Span } from "../../core/node.js";
import { hex, plural } from "../../core/wording.js";
import { type Clue, touchedBy } from "./clue.js";
import { evidenceFindings } from "./findings.js";
import { SECTOR, sectorAtOrAfter } from "./sectors.js";
import { packsPixels, type Subject } from "./subject.js";

const SHORTEST = 64;
/** For zeros that reach the last pixel and go on past it. */
const SHORTEST_AT_END = 8;
const MOST_EXAMINED = 16;
/** A blank in plain rows counts when a picture's own would fit the sectors as closely less often than this. */
const RARELY = 1 / 2000;
const EDGE = 8;

/** Probes a byte in every half of the shortest length, so a healthy stream costs next to nothing. */
function* fillerRuns(file: Uint8Array, stream: Span): Generator<Span> {
  const limit = endOf(stream);
  for (let probe = stream.offset; probe < limit; probe += SHORTEST / 2) {
    const value = file[probe]!;
    if (!FILLERS.has(value)) continue;
    let start = probe;
    while (start > stream.offset && file[start - 1] === value) start--;
    while (probe < limit && file[probe] === value) probe++;
    if (probe - start >= SHORTEST) yield { offset: start, length: probe - start };
  }
}

function shortPadding(file: Uint8Array, stream: Span): Span[] {
  const end = endOf(stream);
  let start = end;
  while (file[end] === 0 && start > stream.offset && file[start - 1] === 0) start--;
  return end - start >= SHORTEST_AT_END && end - start < SHORTEST ? [{ offset: start, length: end - start }] : [];
}

function clueOf({ file }: Subject, run: Span, stream: Span, remark: string): Clue {
  const value = file[run.offset]!;
  const bytes = value === 0 ? plural(run.length, "zero byte") : `${plural(run.length, "byte")} of ${hex(value)}`;
  const cut = endOf(run) === endOf(stream) ? ", as if the file was cut here and padded" : "";
  return { ...run, kind: evidenceFindings.blank, seen: `${bytes} ${remark}${cut}` };
}

/** The filler ends the stream, and nothing else follows in the picture's bytes. */
function isPadding({ file, image }: Subject, run: Span, stream: Span): boolean {
  const rest = file.subarray(endOf(run), endOf(image));
  const goesOn = rest.length > 0 && rest.every((byte) => byte === file[run.offset]);
  return run.length >= SHORTEST && endOf(run) === endOf(stream) && goesOn;
}

/** A writer that packs never spells out a long repeat, wherever it lies. */
export function blanksInPackedData(subject: Subject, stream: Span): Clue[] {
  const runs = [...fillerRuns(subject.file, stream), ...shortPadding(subject.file, stream)].slice(0, MOST_EXAMINED);
  const isSpelledOut = (run: Span): boolean => {
    let balance = 0;
    for (const [packet] of touchedBy(subject, [run])) {
      if (!subject.isPacked(packet.plane)) return false;
      balance += packsPixels(packet) ? -packet.length : packet.length;
    }
    return balance > 0;
  };
  return runs.filter(isSpelledOut).map((run) => {
    const clue = { ...clueOf(subject, run, stream, "stand where the writer would have packed them"), isDecisive: true };
    if (!isPadding(subject, run, stream)) return clue;
    const seen = `the data ends here, and bytes of ${hex(subject.file[run.offset]!)} pad the file past the last pixel`;
    return { ...clue, kind: evidenceFindings.paddedCut, seen };
  });
}

/** The picture goes on right above a blank that starts inside a row, which a shape's own outline seldom does. */
function breaksOffRow(file: Uint8Array, at: number, stream: Span, stride: number): boolean {
  const column = (at - stream.offset) % stride;
  if (column === 0 || at - stride < stream.offset) return false;
  const above = file.subarray(at - stride, at - stride + Math.min(EDGE, stride - column));
  return above.filter((byte) => byte !== file[at]).length * 2 > above.length;
}

/** Pictures have blank areas of their own, so in plain rows only a close fit to the sectors is telling. */
export function blankSectors(subject: Subject, stream: Span, stride: number): Clue[] {
  const clues: Clue[] = [];
  for (const run of fillerRuns(subject.file, stream)) {
    const start = sectorAtOrAfter(run.offset);
    const isAtEnd = endOf(run) === endOf(stream);
    const end = isAtEnd ? endOf(run) : endOf(run) - (endOf(run) % SECTOR);
    if (end <= start || run.offset === stream.offset) continue;
    const chance = ((start - run.offset + 1) * (endOf(run) - end + 1)) / SECTOR ** 2;
    const breaksOff = start - run.offset <= 1 && breaksOffRow(subject.file, start, stream, stride);
    if (breaksOff || (!isAtEnd && chance < RARELY)) {
      clues.push(clueOf(subject, { offset: start, length: end - start }, stream, "start on a sector boundary"));
    }
  }
  return clues;
}
