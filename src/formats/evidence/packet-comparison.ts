import { endOf, type Span } from "../../core/node.js";
import type { Packet } from "../../core/packets.js";
import { type Subject, trace } from "./subject.js";

/** An unknown writer departs from a known rule all over; damage does so in a few places. */
const MOST_PLACES = 3;
const MOST_PARTINGS = 8;
/** Different packets, since all writers agree on a flat area however large it is. */
const AGREEING_A_PLACE = 24;
/** Enough when one place differs by at most one packet, as after a changed byte. */
const AGREEING_FOR_A_SLIP = 6;
/** Fewer packets show no habit. */
const FEWEST_AGREEING = 48;
const AGREEING_A_DEPARTURE = 8;
/** Departures this close, in rows, have one cause: packets refer to the two rows above. */
const NEARBY_ROWS = 3;

interface Place extends Span {
  plane: number;
  lastPixel: number;
}

const isSame = (a: Packet, b: Packet | undefined): boolean =>
  a.first === b?.first && a.count === b.count && a.kind === b.kind && a.length === b.length;

const isBefore = (a: Packet, b: Packet): boolean => (a.plane === b.plane ? a.first < b.first : a.plane < b.plane);

/** The bytes of `packet` at which it parts from `expected`: a long stretch of literals may be right for most of its way. */
function partingOf(packet: Packet, expected: Packet | undefined): Place {
  const isLiterals = packet.kind.family === "literal" && packet.kind === expected?.kind;
  const shared = isLiterals && expected.first === packet.first ? Math.min(packet.length - 1, expected.length) : 0;
  const lastPixel = packet.first + packet.count - 1;
  return { offset: packet.offset + shared, length: packet.length - shared, plane: packet.plane, lastPixel };
}

/** The file's packets before pixel `limit`, each with the writer's packet for that place. */
function* paired(subject: Subject, rewritten: Uint8Array, limit: number): Generator<[Packet, Packet | undefined]> {
  const expectations = (trace(rewritten, subject.format, subject.image).packets ?? [])[Symbol.iterator]();
  let expected: Packet | undefined = expectations.next().value;
  for (const packet of subject.packets()) {
    const isPast = packet.first + packet.count > limit;
    // Each code depends on all before it, so the first that differs is all there is to say.
    const isCode = packet.kind.family === "dictionary" || expected?.kind.family === "dictionary";
    if (isPast && isCode) return;
    if (isPast) continue;
    while (!isCode && expected && isBefore(expected, packet)) expected = expectations.next().value;
    yield [packet, expected];
    if (isSame(packet, expected)) expected = expectations.next().value;
    else if (isCode) return;
  }
}

/** How a file's packets compare with one writer's. Literals are not counted, since every writer makes them. */
export class Comparison {
  readonly places: Place[] = [];
  agreeing = 0;
  private departing = 0;
  private partings = 0;
  private isApart = false;
  private readonly variety = new Set<string>();

  constructor(
    readonly writer: string,
    private readonly width: number,
  ) {}

  get isScattered(): boolean {
    return this.places.length > MOST_PLACES || this.partings > MOST_PARTINGS;
  }

  get followsWriter(): boolean {
    const isSlip = this.places.length === 1 && this.departing <= 1;
    const needed = isSlip ? AGREEING_FOR_A_SLIP : this.places.length * AGREEING_A_PLACE;
    return (
      !this.isScattered &&
      this.variety.size >= needed &&
      this.agreeing >= Math.max(FEWEST_AGREEING, this.departing * AGREEING_A_DEPARTURE)
    );
  }

  agree({ kind, count, value }: Packet): void {
    this.isApart = false;
    if (kind.family === "literal") return;
    this.agreeing++;
    if (this.variety.size < MOST_PLACES * AGREEING_A_PLACE) this.variety.add(`${kind.name} ${count} ${value}`);
  }

  depart(packet: Packet, expected: Packet | undefined): void {
    if (!this.isApart) this.partings++;
    this.isApart = true;
    if (packet.kind.family !== "literal") this.departing++;
    const place = partingOf(packet, expected);
    const last = this.places.at(-1);
    const isNearby = last?.plane === place.plane && packet.first - last.lastPixel <= NEARBY_ROWS * this.width;
    if (isNearby) Object.assign(last, { length: endOf(place) - last.offset, lastPixel: place.lastPixel });
    else this.places.push(place);
  }
}

/** `bytes` is the picture, or its first `limit` pixels and some more, as `writer` stores it. */
export function compare(subject: Subject, writer: string, bytes: Uint8Array, limit: number): Comparison {
  const comparison = new Comparison(writer, subject.image.width);
  for (const [packet, expected] of paired(subject, bytes, limit)) {
    if (isSame(packet, expected)) comparison.agree(packet);
    else comparison.depart(packet, expected);
    if (comparison.isScattered) break;
  }
  return comparison;
}
