import { asciiBytes, toHex } from "../../src/core/bytes.js";
import { hex } from "../../src/core/wording.js";
import { groupBy } from "../mutators/layout.js";
import { bytesOf } from "../mutators/mutator.js";
import type { Specimen } from "../mutators/specimen.js";
import type { Token } from "./spec-tokens.js";

/** libFuzzer ignores longer ones. */
const LONGEST_TOKEN = 64;
const SIGNATURE_FIELD = /(^|\.)(magic|signature)$/;
const KEYWORD = /"[a-z_]{1,24}"|(?<![#\w])[a-z]{3,24}\b|^-{2,8}|[#:,[\]{}]/gim;

/** Our own specs assert nothing, so that damaged files can be read. Their signatures come from healthy files. */
function signatureTokens(sample: Specimen): Token[] {
  return [...sample.numbers, ...sample.parts]
    .flat()
    .filter(({ path }) => SIGNATURE_FIELD.test(path))
    .map((field) => ({ name: field.path, bytes: bytesOf(sample, field) }));
}

function keywordsOf({ bytes, texts }: Specimen): string[] {
  const text = texts.map(([start, end]) => Buffer.from(bytes.subarray(start, end)).toString("latin1")).join("\n");
  return [...new Set(text.match(KEYWORD))];
}

/** What valid files add to a spec's tokens: their signatures, and the words that the texts of several share. */
export function sampleTokens(samples: readonly Specimen[]): Token[] {
  const shared = groupBy(samples.flatMap(keywordsOf), (word) => word).filter((uses) => uses.length > 1);
  return [...samples.flatMap(signatureTokens), ...shared.map(([word]) => ({ name: "text", bytes: asciiBytes(word!) }))];
}

const escaped = (byte: number): string =>
  byte < 0x20 || byte > 0x7e || byte === 0x22 || byte === 0x5c ? `\\x${hex(byte)}` : String.fromCharCode(byte);

/** The lines of a dictionary that both AFL++ and libFuzzer read, each token once. */
export function dictionaryLines(tokens: readonly Token[]): string[] {
  const usable = tokens.filter(({ bytes }) => bytes.length > 0 && bytes.length <= LONGEST_TOKEN);
  return groupBy(usable, ({ bytes }) => toHex(bytes)).map(
    ([token]) => `${token!.name.replace(/\W+/g, "_")}="${Array.from(token!.bytes, escaped).join("")}"`,
  );
}
