import { CP437 } from "../../generated/cp437.js";

function decodeStrictly(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** AliceSoft's text is CP932; Chinese translations use GBK. Anything else is shown a byte at a time. */
export function decodeGameText(bytes: Uint8Array): { text: string; isCp932: boolean } {
  const byteByByte = (): string => Array.from(bytes, (byte) => CP437[byte]).join("");
  const cp932 = bytes.every((byte) => byte < 0x80) ? byteByByte() : decodeStrictly(bytes, "shift_jis");
  return { text: cp932 ?? decodeStrictly(bytes, "gbk") ?? byteByByte(), isCp932: cp932 !== undefined };
}
