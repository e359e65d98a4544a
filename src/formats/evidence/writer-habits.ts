// A writer's rule fixes every packet. Damage that leaves a stream legal seldom leaves it as the rule would have it.
import { firstDifference } from "../../core/bytes.js";
import { UsageError } from "../../core/errors.js";
import { endOf, type Span } from "../../core/node.js";
import type { Packet } from "../../core/packets.js";
import { Trust } from "../../core/trust.js";
import { plural } from "../../core/wording.js";
import type { Clue } from "./clue.js";
import { evidenceFindings } from "./findings.js";
import { type Subject, trace } from "./subject.js";

/** Encoding a larger picture would take longer than all the other checks. */
const MOST_PIXELS = 16 * 2 ** 20;
/** An unknown writer departs from a known rule all over; damage does so in a few places. */
const MOST_PLACES = 3;
/** Different packets, since all writers agree on a flat area however large it is. */
const AGREEING_A_PLACE = 24;
/** Enough when one place differs by at most one packet, as after a changed byte. */
const AGREEING_FOR_A_SLIP = 6;
const AGREEING_A_DEPARTURE = 8;
/** Departures this close, in rows, have one cause: packets refer to the two rows above. */
const NEARBY_ROWS = 3;

export interface Rewriting {
  writer: string;
  bytes: Uint8Array;
}

interface Place extends Span {
  plane: number;
  lastPixel: number;
}

/** The picture as each writer would store it; undefined as soon as one gives the file's own bytes. */
export function rewritings({ format, image, bytes }: Subject): Rewriting[] | undefined {
  const others: Rewriting[] = [];
  for (const writer of image.pixels.length <= MOST_PIXELS ? (format.encoder?.writers ?? []) : []) {
    try {
      const rewritten = format.encoder!.write(image, { writer });
      if (firstDifference(bytes, rewritten) === undefined) return undefined;
      others.push({ writer, bytes: rewritten });
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
    }
  }
  return others;
}

const isSame = (a: Packet, b: Packet): boolean =>
  a.first === b.first && a.count === b.count && a.kind === b.kind && a.length === b.length;

const isBefore = (a: Packet, b: Packet): boolean => (a.plane === b.plane ? a.first < b.first : a.plane < b.plane);

/** The bytes of `packet` at which it parts from `expected`: a long stretch of literals may be right for most of its way. */
function partingOf(packet: Packet, expected: Packet | undefined): Place {
  const isLiterals = packet.kind.family === "literal" && packet.kind === expected?.kind;
  const shared = isLiterals && expected.first === packet.first ? Math.min(packet.length - 1, expected.length) : 0;
  const lastPixel = packet.first + packet.count - 1;
  return { offset: packet.offset + shared, length: packet.length - shared, plane: packet.plane, lastPixel };
}

/** Undefined when the file does not otherwise follow this writer. Only pixels before `limit` are compared. */
function departures(subject: Subject, rewritten: Uint8Array, limit: number): [Place[], agreeing: number] | undefined {
  const expectations = (trace(rewritten, subject.format, subject.image).packets ?? [])[Symbol.iterator]();
  const places: Place[] = [];
  let expected: Packet | undefined = expectations.next().value;
  const variety = new Set<string>();
  let agreeing = 0;
  let departing = 0;
  for (const packet of subject.packets()) {
    if (packet.first + packet.count > limit) continue;
    // Codes have no pixels of their own to find their way back by, so the first that differs is all there is to say.
    const isCode = packet.kind.family === "dictionary" || expected?.kind.family === "dictionary";
    while (!isCode && expected && isBefore(expected, packet)) expected = expectations.next().value;
    if (expected && isSame(packet, expected)) {
      if (packet.kind.family !== "literal") {
        agreeing++;
        if (variety.size < MOST_PLACES * AGREEING_A_PLACE)
          variety.add(`${packet.kind.name} ${packet.count} ${packet.value}`);
      }
      expected = expectations.next().value;
      continue;
    }
    departing += packet.kind.family === "literal" ? 0 : 1;
    const place = partingOf(packet, expected);
    const last = places.at(-1);
    if (last?.plane === place.plane && packet.first - last.lastPixel <= NEARBY_ROWS * subject.image.width) {
      Object.assign(last, { length: endOf(place) - last.offset, lastPixel: place.lastPixel });
    } else if (places.push(place) > MOST_PLACES) return undefined;
    if (isCode) break;
  }
  const needed = places.length === 1 && departing <= 1 ? AGREEING_FOR_A_SLIP : places.length * AGREEING_A_PLACE;
  const follows = variety.size >= needed && agreeing >= departing * AGREEING_A_DEPARTURE;
  return follows ? [places, agreeing] : undefined;
}

/** A packet next to lost pixels may have been chosen for their sake. */
function trustedUpTo({ image: { trust, pixels, width } }: Subject): number {
  const first = trust?.findIndex((level) => level !== Trust.trusted) ?? -1;
  return first < 0 ? pixels.length : first - width;
}

export function unusualPackets(subject: Subject, candidates: readonly Rewriting[]): Clue[] {
  const limit = trustedUpTo(subject);
  const fits = candidates.flatMap(({ writer, bytes }) => {
    const found = limit > 0 ? departures(subject, bytes, limit) : undefined;
    return found ? [{ writer, places: found[0], agreeing: found[1] }] : [];
  });
  const [best] = fits.sort((a, b) => a.places.length - b.places.length || b.agreeing - a.agreeing);
  return (best?.places ?? []).map(({ offset, length }) => ({
    kind: evidenceFindings.unusualPackets,
    offset,
    length,
    seen: `the packing here is not what the ${best!.writer} writer makes, although ${plural(best!.agreeing, "other packet")} are`,
  }));
}
