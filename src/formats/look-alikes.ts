import { asciiBytes, fromHex, startsWith } from "../core/bytes.js";

interface LookAlike {
  description: string;
  matches(bytes: Uint8Array): boolean;
}

const SOLDAT_LONGEST_NAME = 38;
const POKEMON_RECORD_SIZES = [136, 220, 236];

const signed = (description: string, signature: Uint8Array): LookAlike => ({
  description,
  matches: (bytes) => startsWith(bytes, signature),
});

/** In a decrypted record, the word at 6 is the sum of the 64 words after it. */
function isPokemonRecord(bytes: Uint8Array): boolean {
  if (!POKEMON_RECORD_SIZES.includes(bytes.length)) return false;
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let sum = 0;
  for (let at = 8; at < 136; at += 2) sum += words.getUint16(at, true);
  return sum !== 0 && (sum & 0xffff) === words.getUint16(6, true);
}

function isSoldatMap(bytes: Uint8Array): boolean {
  return startsWith(bytes, [11, 0, 0, 0]) && bytes.length > 88 && bytes[4]! <= SOLDAT_LONGEST_NAME;
}

function isCrdsMapping(bytes: Uint8Array): boolean {
  return /^\s*header\s*=\s*\{/.test(Reflect.apply(String.fromCharCode, undefined, bytes.subarray(0, 64)));
}

const LOOK_ALIKES: readonly LookAlike[] = [
  signed("an ETC1 GPU texture", asciiBytes("PKM 10")),
  signed("an ETC2 GPU texture", asciiBytes("PKM 20")),
  signed("a plain PNG, with no PMAP chunk", fromHex("89 50 4E 47 0D 0A 1A 0A")),
  signed("a ZIP archive (unpack a Connect IQ .iq file to reach its .prg files)", fromHex("50 4B 03 04")),
  signed("a 7-Zip archive (unpack a Connect IQ .iq file to reach its .prg files)", fromHex("37 7A BC AF 27 1C")),
  signed("gzip-compressed data (unpack it first)", fromHex("1F 8B 08")),
  signed("an AliceSoft QNT picture", fromHex("51 4E 54 00")),
  signed("an Atari ST program", fromHex("60 1A 00")),
  { description: "a Pokémon save record", matches: isPokemonRecord },
  { description: "a Soldat map", matches: isSoldatMap },
  { description: "an astronomy CRDS mapping", matches: isCrdsMapping },
];

/** What a file is, if it is of a format that gets mistaken for one of ours. */
export function lookAlikeOf(bytes: Uint8Array): string | undefined {
  return LOOK_ALIKES.find((candidate) => candidate.matches(bytes))?.description;
}
