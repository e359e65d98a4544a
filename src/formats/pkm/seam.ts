const LEAST_GAIN = 4;
/** Slanted edges gain a little in many rows; a seam must stand out from them by this factor. */
const CONTRAST = 3;

/** For each row, how many more of its pixels repeat the row above when that is moved right by `shift`. */
function gainsOf(pixels: Uint8Array, width: number, shift: number): Int32Array {
  const gains = new Int32Array(pixels.length / width + 1);
  for (let row = 2; row < gains.length - 1; row++) {
    let gain = 0;
    for (let at = row * width; at < (row + 1) * width; at++) {
      gain += Number(pixels[at] === pixels[at - width - shift]) - Number(pixels[at] === pixels[at - width]);
    }
    gains[row] = Math.max(0, gain);
  }
  return gains;
}

/** The first row that may be out of place, if the picture visibly slips by `excess` pixels at one place. */
export function findSeam(pixels: Uint8Array, width: number, excess: number): number | undefined {
  const shift = ((excess + (width >> 1)) % width) - (width >> 1);
  const gains = gainsOf(pixels, width, shift);
  // A seam starts in the middle of a row, and so spreads over two.
  const scores = gains.map((gain, row) => gain + (gains[row + 1] ?? 0));
  const best = scores.reduce((most, score) => Math.max(most, score), 0);
  const seam = scores.indexOf(best);
  const standsOut = scores.every((score, row) => Math.abs(row - seam) <= 1 || score * CONTRAST <= best);
  return best >= LEAST_GAIN && standsOut ? seam : undefined;
}
