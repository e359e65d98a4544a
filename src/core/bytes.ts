const HEX_PAIRS = Array.from({ length: 256 }, (_, byte) => byte.toString(16).toUpperCase().padStart(2, "0"));

export function toHex(bytes: Uint8Array, separator = ""): string {
  const pairs: string[] = [];
  for (let at = 0; at < bytes.length; at++) pairs.push(HEX_PAIRS[bytes[at]!]!);
  return pairs.join(separator);
}

/** Spaces between the digits are ignored. */
export function fromHex(text: string): Uint8Array {
  const digits = text.replaceAll(" ", "");
  return new Uint8Array(digits.length >> 1).map((_, at) => Number.parseInt(digits.slice(at * 2, at * 2 + 2), 16));
}

export const asciiBytes = (text: string): Uint8Array => Uint8Array.from(text, (letter) => letter.charCodeAt(0));

export function startsWith(bytes: Uint8Array, prefix: ArrayLike<number>, offset = 0): boolean {
  if (offset + prefix.length > bytes.length) return false;
  for (let at = 0; at < prefix.length; at++) if (bytes[offset + at] !== prefix[at]) return false;
  return true;
}

export function isAllZero(bytes: Uint8Array): boolean {
  for (let at = 0; at < bytes.length; at++) if (bytes[at] !== 0) return false;
  return true;
}

/** Where two arrays first differ, the end of the shorter included; undefined when they are equal. */
export function firstDifference(a: ArrayLike<number>, b: ArrayLike<number>): number | undefined {
  const shared = Math.min(a.length, b.length);
  for (let at = 0; at < shared; at++) if (a[at] !== b[at]) return at;
  return a.length === b.length ? undefined : shared;
}

export function concatBytes(parts: readonly ArrayLike<number>[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}
