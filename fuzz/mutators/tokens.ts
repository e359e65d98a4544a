import { asciiBytes } from "../../src/core/bytes.js";
import type { Span } from "../../src/core/node.js";
import type { Random } from "../random.js";
import type { Draft } from "./draft.js";
import { boundaryValue, editing, type MutationContext, type Mutator } from "./mutator.js";
import type { Specimen } from "./specimen.js";

const TOKEN = /#\w+|"[^"\n]*"|-?\d+|\s+|\w+|./gs;
const WINDOW = 96;
const ODD_NUMBERS = [
  "-1",
  "-0",
  "+1",
  "01",
  "0_1",
  "1.0",
  "1.5",
  "1e1",
  "1E+1",
  "0x1",
  "",
  "2147483648",
  "4294967296",
  "9".repeat(20),
];
const SPACES = [
  "",
  " ",
  "  ",
  "\t",
  "\n",
  "\r",
  "\r\n",
  "\r\r\n",
  "\n\n",
  " \n",
  "\n ",
  "\f",
  "\0",
  "\xc2\xa0",
  "\x1a",
];
const ODD_TOKENS = [
  ...'{}[]:,;#"\\-/',
  "null",
  "true",
  "[]",
  "{}",
  '""',
  '"\\u0078"',
  '"\\n"',
  "\n// note\n",
  "\n# note\n",
  "\xff",
];

const latin1 = (bytes: Uint8Array): string =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");
const hasText = ({ texts }: Specimen): boolean => texts.length > 0;

interface Token extends Span {
  text: string;
}

/** Only a window is split, so that a long text costs no more than a short one. */
function anyToken(random: Random, { bytes, texts }: Specimen): Token {
  const [start, end] = random.pick(texts);
  const from = Math.max(start, random.between(start - WINDOW / 2, end - WINDOW / 2));
  const tokens = latin1(bytes.subarray(from, Math.min(end, from + WINDOW))).match(TOKEN)!;
  const index = random.below(tokens.length);
  let offset = from;
  for (let before = 0; before < index; before++) offset += tokens[before]!.length;
  return { offset, length: tokens[index]!.length, text: tokens[index]! };
}

function changeLetter(random: Random, text: string): string {
  const at = random.below(text.length);
  const letter = random.pick(["", "00", ..."0123456789abcdefABCDEFgG@`/:"]);
  return random.oneIn(6) ? text.toLowerCase() : text.slice(0, at) + letter + text.slice(at + 1);
}

function replacementFor({ text }: Token, { parent, random, donor }: MutationContext): string {
  if (random.oneIn(8)) return random.pick(ODD_TOKENS) + (random.oneIn(2) ? text : "");
  if (/^-?\d/.test(text)) {
    return random.oneIn(4)
      ? random.pick(ODD_NUMBERS)
      : String(boundaryValue(random, Number(text), random.pick([3, 3, 3, 3, 9, 9, 17, 31])));
  }
  if (/^\s/.test(text)) return random.pick(SPACES);
  if (text.length > 1 && !random.oneIn(4)) return changeLetter(random, text);
  const other = donor();
  return anyToken(random, hasText(other) ? other : parent).text;
}

function changeToken(draft: Draft, context: MutationContext): string {
  const token = anyToken(context.random, context.parent);
  const text = replacementFor(token, context);
  draft.replace(token, asciiBytes(text));
  return `token at ${token.offset}: ${JSON.stringify(token.text)} to ${JSON.stringify(text)}`;
}

/** What editors and transfers do to a whole text. */
const RECODINGS: Record<string, (text: string) => Uint8Array> = {
  "CRLF line ends": (text) => asciiBytes(text.replaceAll("\n", "\r\n")),
  "CR line ends": (text) => asciiBytes(text.replace(/\r?\n/g, "\r")),
  "a final line end": (text) => asciiBytes(`${text}\n`),
  "leading white space": (text) => asciiBytes(` \n${text}`),
  "one line": (text) => asciiBytes(text.replace(/\r?\n */g, "")),
  "lower case": (text) => asciiBytes(text.toLowerCase()),
  "upper-case colours": (text) => asciiBytes(text.replace(/#\w+/g, (color) => color.toUpperCase())),
  "a byte-order mark": (text) => asciiBytes(`\xef\xbb\xbf${text}`),
  "UTF-16LE": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16BE": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "UTF-16LE without a mark": (text) => Buffer.from(text, "utf16le"),
  "UTF-16BE without a mark": (text) => Buffer.from(text, "utf16le").swap16(),
};

function recode(draft: Draft, { parent, random }: MutationContext): string {
  const [start, end] = random.pick(parent.texts);
  const [name, change] = random.pick(Object.entries(RECODINGS));
  draft.replace({ offset: start, length: end - start }, change(latin1(parent.bytes.subarray(start, end))));
  return `saved with ${name}`;
}

export const tokenMutators: readonly Mutator[] = [
  editing("packets.token", 30, hasText, changeToken),
  editing("packets.recode", 2, hasText, recode),
];
