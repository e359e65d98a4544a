import { plural } from "../../../core/wording.js";
import { ownVolume, readLinks, volumeInName } from "../../../formats/ald/links.js";
import { MOST_ENTRIES, SECTOR, SLOT_SIZE, sectorsFor } from "../../../formats/ald/sectors.js";
import { readVolume } from "../../../formats/ald/volume.js";
import type { AldContent } from "../../../formats/ald/write.js";
import { decodeGameText } from "../../../formats/pms/game-text.js";
import type { RepairJob } from "../repairer.js";
import { aldActions } from "./actions.js";
import type { PlacedEntry } from "./positions.js";

/** Volumes are named A to Z. */
const LAST_VOLUME = 26;
/** So many sectors before the first entry are tried as the link table's start. */
const STARTS_TRIED = 16;
/** Other data holds a sound link now and then, but far more impossible ones. */
const MOST_IMPOSSIBLE_A_SOUND_LINK = 4;
const UNUSED: Link = { volume: 0, position: 0 };

type Link = AldContent["links"][number];

export interface Numbering {
  volume: number;
  links: Link[];
}

export interface LinkClues {
  /** The bytes before the first entry. */
  tables: Uint8Array;
  count: number;
  /** Where the first pointer says that the links start. */
  statedStart: number;
  footerVolume?: number;
}

const isUnused = ({ volume, position }: Link): boolean => volume === 0 && position === 0;
const isPossible = ({ volume, position }: Link): boolean => volume >= 1 && volume <= LAST_VOLUME && position >= 1;

/** Pointers, noise and misplaced links all read as impossible links, or as links far past the last entry. */
function rate(links: readonly Link[], volume: number, count: number): number {
  const own = new Set(
    links
      .filter((link) => link.volume === volume && link.position <= count && link.position >= 1)
      .map(({ position }) => position),
  );
  const impossible = links.filter((link) => !isUnused(link) && !isPossible(link)).length;
  return own.size === 0 || impossible > own.size * MOST_IMPOSSIBLE_A_SOUND_LINK
    ? 0
    : own.size - impossible / (impossible + 1);
}

function survivingLinks({ tables, count, statedStart, footerVolume }: LinkClues, fileName?: string): Numbering {
  const named = volumeInName(fileName);
  const hints = footerVolume === 1 ? [named, 1] : [footerVolume, named];
  const fromEnd = Array.from({ length: STARTS_TRIED }, (_, index) => tables.length - (index + 1) * SECTOR);
  const usual = sectorsFor((count + 2) * SLOT_SIZE) * SECTOR;
  let best = { volume: hints.find((hint) => hint && hint <= LAST_VOLUME) ?? 1, links: [] as Link[], score: 0 };
  for (const start of new Set([usual, statedStart, ...fromEnd])) {
    if (start < 0) continue;
    const links = readLinks(tables.subarray(start, start + MOST_ENTRIES * SLOT_SIZE));
    const possible = links.filter(isPossible);
    const volume = ownVolume(
      possible.filter(({ position }) => position <= count),
      count,
      hints,
    );
    const score = rate(links, volume, count);
    // A stray match in noise is no table.
    if (score > best.score && score >= Math.min(count, 3) - 1) best = { volume, links, score };
  }
  return best;
}

/** Noise holds possible links too, but a real one is near the last that was believed for its volume. */
function clearImpossible({ links, volume }: Numbering, count: number, job: RepairJob): Link[] {
  const isSound = (link: Link): boolean =>
    isUnused(link) || (isPossible(link) && link.position <= (link.volume === volume ? count : links.length));
  const cleared = links.filter((link) => !isSound(link)).length;
  if (cleared > 0) job.act(aldActions.linksCleared, `removed ${plural(cleared, "link")} that led to no entry`);
  return links.map((link) => (isSound(link) ? { volume: link.volume, position: link.position } : UNUSED));
}

export const numbersByPosition = ({ links, volume }: Numbering): Map<number, number> =>
  new Map(links.flatMap((link, index) => (link.volume === volume ? [[link.position, index + 1]] : [])));

export function numberInName({ name }: PlacedEntry): number {
  return name ? Number(/(\d{1,5})\D*$/.exec(decodeGameText(name).text.replace(/\.[^.]*$/, ""))?.[1]) : Number.NaN;
}

/** Entries stand in the order of their numbers, so a lost number lies between those of its neighbours. */
export function numberTheRest(numbering: Numbering, entries: readonly PlacedEntry[], job: RepairJob): void {
  const { links, volume } = numbering;
  const numbers = numbersByPosition(numbering);
  const named = entries.filter(({ name }) => name);
  const namesTell =
    named.length > 0 &&
    named.every((entry, index) => {
      const number = numberInName(entry);
      const rises = number > (index > 0 ? numberInName(named[index - 1]!) : 0) && number <= MOST_ENTRIES;
      return rises && (numbers.get(entry.position) ?? number) === number;
    });
  const guessed: number[] = [];
  let previous = { number: 0, position: 0 };
  for (const entry of entries) {
    let number = numbers.get(entry.position);
    if (number === undefined) {
      number = namesTell && entry.name ? numberInName(entry) : previous.number + entry.position - previous.position;
      while (links[number - 1]?.volume) number++;
      while (links.length < number) links.push(UNUSED);
      links[number - 1] = { volume, position: entry.position };
      guessed.push(number);
    }
    previous = { number, position: entry.position };
  }
  if (guessed.length === 0) return;
  const range = guessed.length === 1 ? `number ${guessed[0]}` : `numbers from ${guessed[0]} to ${guessed.at(-1)}`;
  job.act(
    aldActions.numbered,
    `no link leads to ${plural(guessed.length, "entry", "entries")}; gave the ${range} by ${namesTell ? "the digits in the names" : "their order"}, which is a guess, and the game may ask for others`,
  );
}

function countLinked({ links, volume }: Numbering, count: number): number {
  return Math.ceil(rate(links, volume, count));
}

/** The surviving links, or those of another volume. */
export function recoverLinks(clues: LinkClues, job: RepairJob): Numbering {
  let numbering = survivingLinks(clues, job.fileName);
  const lent = job.like?.format === job.format ? { ...numbering, links: readVolume(job.like.bytes).links } : undefined;
  if (lent && countLinked(lent, clues.count) > countLinked(numbering, clues.count)) {
    numbering = lent;
    job.act(aldActions.linksBorrowed, "took the link table of the healthy volume, since every volume carries a copy");
  }
  const links = clearImpossible(numbering, clues.count, job);
  return { volume: numbering.volume, links };
}
