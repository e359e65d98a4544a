/**
 * The decoders in this folder are the fuzzer's second opinion. They follow the format descriptions step by step,
 * share no code with src/, and make no attempt to be fast or to go on after a fault.
 */

export interface Picture {
  width: number;
  height: number;
  /** 0xRRGGBBAA for each pixel; 0 where alpha is 0. */
  colors: number[];
}

/** A place in a file that holds a picture, or may hold one. */
export interface Member {
  /** Absent when the whole file is the picture. */
  offset?: number;
  /** False for a member without a signature, which a reader may take for something else. */
  certain: boolean;
  read(): Picture;
}

/** The description calls this input faulty. */
export class Rejection extends Error {}

export function demand(condition: boolean, reason: string): asserts condition {
  if (!condition) throw new Rejection(reason);
}

export function byteAt(bytes: ArrayLike<number>, at: number): number {
  demand(at >= 0 && at < bytes.length, "the data ends too early");
  return bytes[at]!;
}

export function littleEndian(bytes: ArrayLike<number>, at: number, size: number): number {
  let value = 0;
  for (let index = size - 1; index >= 0; index--) value = value * 256 + byteAt(bytes, at + index);
  return value;
}

export function bigEndian(bytes: ArrayLike<number>, at: number, size: number): number {
  let value = 0;
  for (let index = 0; index < size; index++) value = value * 256 + byteAt(bytes, at + index);
  return value;
}

export const latin1 = (bytes: Uint8Array): string => Buffer.from(bytes).toString("latin1");

export const rgba = (red: number, green: number, blue: number, alpha = 255): number =>
  alpha === 0 ? 0 : ((red * 256 + green) * 256 + blue) * 256 + alpha;

export const from5Bits = (value: number): number => value * 8 + Math.floor(value / 4);
export const from6Bits = (value: number): number => value * 4 + Math.floor(value / 16);
