/** Not `toLocaleString`: loading ICU's number formats costs more than decoding a picture. */
export const grouped = (count: number): string =>
  Number.isInteger(count) && Math.abs(count) < 1000 ? String(count) : String(count).replace(/\B(?=(\d{3})+$)/g, ",");

export const plural = (count: number, noun: string, nouns = `${noun}s`): string =>
  `${grouped(count)} ${count === 1 ? noun : nouns}`;

export const hex = (value: number, digits = 2): string => value.toString(16).toUpperCase().padStart(digits, "0");

export const pixelName = (pixel: number, width: number): string => `${pixel % width},${Math.floor(pixel / width)}`;

export const rowsName = (first: number, last: number): string =>
  first === last ? `row ${first}` : `rows ${first} to ${last}`;

/** The effect of a stream that stops after `made` pixels, such as "rows 212 to 479 are missing". */
export function missingFrom(made: number, width: number, height: number): string {
  const row = Math.floor(made / width);
  const column = made % width;
  if (column === 0) return `${rowsName(row, height - 1)} ${row === height - 1 ? "is" : "are"} missing`;
  const partial = `row ${row} from column ${column}`;
  return row === height - 1 ? `${partial} is missing` : `${partial} and ${rowsName(row + 1, height - 1)} are missing`;
}
