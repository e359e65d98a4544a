import {
  type CommandShape,
  type CommandWriter,
  commandShapes,
  LITERAL,
  LONGEST_GROUP,
  repeatOf,
} from "./command-writer.js";
import { GROUP_MASK, Opcode } from "./commands.js";

const SHORTEST_GROUP = 3;
const ALDEXPLORER_SHORTEST_COMMAND = 3;
const ALDEXPLORER_ROOM_FOR_PAIRS = 6;

type Candidate = CommandShape & ReturnType<typeof repeatOf>;

/** A known writer's choices. Both go left to right and never look back. */
interface Rule {
  /** The earlier wins a tie. */
  order: readonly (keyof ReturnType<typeof commandShapes>)[];
  /** What a candidate is worth; it is dropped unless that is above 0. */
  worth(writer: CommandWriter, candidate: Candidate, at: number, count: number, room: number): number;
  /** A one-pixel command for a pixel that no candidate took, ahead of any group. */
  beforeGroups(writer: CommandWriter, at: number): number;
  /** How a pixel outside a group is written. */
  singly(writer: CommandWriter, at: number): number;
}

function diagonalCopy(writer: CommandWriter, at: number, mayWrap: boolean): number {
  if (writer.depth === 8) return LITERAL;
  if (writer.matchesAboveLeft(at)) return Opcode.aboveLeft;
  return writer.matchesAboveRight(at) && (mayWrap || (at + 1) % writer.width !== 0) ? Opcode.aboveRight : LITERAL;
}

const xsys35c: Rule = {
  order: ["above", "twoAbove", "run", "pairRun"],
  worth({ depth, pixels }, { opcode, bytes }, at, count) {
    const isSameTwice = opcode === Opcode.pairRun && depth === 16 && pixels[at] === pixels[at + 1];
    return isSameTwice ? 0 : (count * depth) / 8 - bytes;
  },
  // These save one byte, and every other 16-bit candidate saves at least two.
  beforeGroups: (writer, at) => diagonalCopy(writer, at, false),
  singly: () => LITERAL,
};

const aldexplorer: Rule = {
  order: ["run", "pairRun", "above", "twoAbove"],
  worth(_writer, { opcode }, _at, count, room) {
    const isDropped =
      count < ALDEXPLORER_SHORTEST_COMMAND || (opcode === Opcode.pairRun && room < ALDEXPLORER_ROOM_FOR_PAIRS);
    return isDropped ? 0 : count;
  },
  beforeGroups: () => LITERAL,
  singly: (writer, at) => diagonalCopy(writer, at, true),
};

function longestCount(
  { pixels }: CommandWriter,
  { distance, free, least, most, step }: Candidate,
  at: number,
  room: number,
): number {
  if (room < least || at + free < distance) return 0;
  const stop = at + Math.min(most, room);
  let end = at + free;
  while (end < stop && pixels[end] === pixels[end - distance]) end++;
  const count = end - at - ((end - at) % step);
  return count < least ? 0 : count;
}

function writeLoosePixels(writer: CommandWriter, rule: Rule, start: number, end: number): void {
  const { pixels, depth } = writer;
  for (let at = start; at < end; ) {
    const stop = depth === 16 ? Math.min(end - at, LONGEST_GROUP) : 1;
    let count = 1;
    while (count < stop && ((pixels[at + count]! ^ pixels[at]!) & GROUP_MASK) === 0) count++;
    if (count < SHORTEST_GROUP) count = 1;
    writer.write(count > 1 ? Opcode.group : rule.singly(writer, at), at, count);
    at += count;
  }
}

function packRow(writer: CommandWriter, rule: Rule, candidates: readonly Candidate[], start: number): void {
  const end = start + writer.width;
  let looseFrom = start;
  for (let at = start; at < end; ) {
    let opcode: number = LITERAL;
    let count = 1;
    let best = 0;
    for (const candidate of candidates) {
      const longest = longestCount(writer, candidate, at, end - at);
      const worth = longest === 0 ? 0 : rule.worth(writer, candidate, at, longest, end - at);
      if (worth <= best) continue;
      opcode = candidate.opcode;
      count = longest;
      best = worth;
    }
    if (opcode === LITERAL) opcode = rule.beforeGroups(writer, at);
    if (opcode !== LITERAL) {
      writeLoosePixels(writer, rule, looseFrom, at);
      writer.write(opcode, at, count);
      looseFrom = at + count;
    }
    at += count;
  }
  writeLoosePixels(writer, rule, looseFrom, end);
}

export function packGreedily(writer: CommandWriter, ruleName: string): void {
  const rule = ruleName === "aldexplorer" ? aldexplorer : xsys35c;
  const shapes = commandShapes(writer.depth);
  const candidates = rule.order.map((name) => ({ ...shapes[name], ...repeatOf(shapes[name].opcode, writer.width) }));
  for (let start = 0; start < writer.pixels.length; start += writer.width) packRow(writer, rule, candidates, start);
}
