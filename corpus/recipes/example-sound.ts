import { asciiBytes, concatBytes } from "../../src/core/bytes.js";

const FRAMES = 32;
const SAMPLE_RATE = 8000;

const littleEndian = (value: number, width: number): number[] =>
  Array.from({ length: width }, (_, at) => (value >>> (at * 8)) & 0xff);

function chunk(id: string, ...parts: ArrayLike<number>[]): Uint8Array {
  const data = concatBytes(parts);
  return concatBytes([asciiBytes(id), littleEndian(data.length, 4), data]);
}

/** examples/beep.wav, for the guide to `--ksy`: four periods of a 1 kHz square wave, 8-bit mono PCM. */
export function exampleSound(): Uint8Array {
  const words = (...values: number[]): number[] => values.flatMap((value) => littleEndian(value, 2));
  const rate = littleEndian(SAMPLE_RATE, 4);
  const samples = Array.from({ length: FRAMES }, (_, frame) => (frame % 8 < 4 ? 0xc0 : 0x40));
  return chunk("RIFF", asciiBytes("WAVE"), chunk("fmt ", words(1, 1), rate, rate, words(1, 8)), chunk("data", samples));
}
