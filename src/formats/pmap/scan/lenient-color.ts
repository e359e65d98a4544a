/** The 0xRRGGBBAA that a misspelt colour plainly means: six or eight hex digits, with or without a prefix. */
export function lenientColor(word: string): number | undefined {
  const digits = /^(?:#|0x)?([0-9a-f]{6}(?:[0-9a-f]{2})?)$/i.exec(word)?.[1];
  return digits === undefined ? undefined : Number.parseInt(digits.padEnd(8, "f"), 16);
}
