import { byteAt, demand, from5Bits, from6Bits, littleEndian, type Picture, rgba } from "./picture.js";

/** `size` is the bytes a pixel: 1 for PMS8 and alpha planes, 2 for PMS16. */
function readStream(bytes: Uint8Array, start: number, width: number, height: number, size: number): number[] {
  const pixels: number[] = [];
  const shortest = size === 1 ? 3 : 2;
  let at = start;
  const byte = (): number => byteAt(bytes, at++);
  const pixel = (): number => (size === 1 ? byte() : byte() + byte() * 256);
  const copy = (distance: number, count: number): void => {
    demand(distance > 0 && pixels.length >= distance, "a copy has no source");
    for (let step = 0; step < count; step++) pixels.push(pixels[pixels.length - distance]!);
  };
  const repeat = (count: number, pattern: number[]): void => {
    for (let step = 0; step < count; step++) for (const value of pattern) pixels.push(value);
  };
  const group = (count: number, high: number): void => {
    for (let step = 0; step < count; step++) {
      const low = byte();
      const red = (high >> 5) * 4 + (low >> 6);
      const green = ((high >> 3) & 3) * 16 + ((low >> 2) & 15);
      const blue = (high & 7) * 4 + (low & 3);
      pixels.push(red * 2048 + green * 32 + blue);
    }
  };
  for (let row = 1; row <= height; row++) {
    while (pixels.length < row * width) {
      const opcode = byte();
      if (opcode < 0xf8) pixels.push(size === 1 ? opcode : opcode + byte() * 256);
      else if (opcode === 0xff) copy(width, byte() + shortest);
      else if (opcode === 0xfe) copy(2 * width, byte() + shortest);
      else if (opcode === 0xfd) repeat(byte() + shortest + 1, [pixel()]);
      else if (opcode === 0xfc) repeat(byte() + shortest, [pixel(), pixel()]);
      else if (opcode === 0xf8 || size === 1) pixels.push(pixel());
      else if (opcode === 0xfb) copy(width + 1, 1);
      else if (opcode === 0xfa) copy(width - 1, 1);
      else group(byte() + 1, byte());
    }
    demand(pixels.length === row * width, "a command passes the end of its row");
  }
  return pixels;
}

function readIndexed(bytes: Uint8Array, width: number, height: number, stream: number, palette: number): Picture {
  demand(palette + 768 <= bytes.length, "the palette is cut");
  const colors = readStream(bytes, stream, width, height, 1).map((index) => {
    const entry = palette + index * 3;
    return rgba(bytes[entry]!, bytes[entry + 1]!, bytes[entry + 2]!);
  });
  return { width, height, colors };
}

function readSystem2(bytes: Uint8Array): Picture {
  const width = littleEndian(bytes, 4, 2) - littleEndian(bytes, 0, 2) + 1;
  const height = littleEndian(bytes, 6, 2) - littleEndian(bytes, 2, 2) + 1;
  demand(width > 0 && height > 0, "the picture is empty");
  return readIndexed(bytes, width, height, 800, 32);
}

export function readPms(bytes: Uint8Array): Picture {
  if (bytes[0] !== 0x50 || bytes[1] !== 0x4d) return readSystem2(bytes);
  const depth = byteAt(bytes, 6);
  const width = littleEndian(bytes, 24, 4);
  const height = littleEndian(bytes, 28, 4);
  const stream = littleEndian(bytes, 32, 4);
  const second = littleEndian(bytes, 36, 4);
  demand(width > 0 && height > 0, "the picture is empty");
  if (depth === 8) return readIndexed(bytes, width, height, stream, second);
  demand(depth === 16, "the depth is neither 8 nor 16");
  const alpha = second === 0 ? undefined : readStream(bytes, second, width, height, 1);
  const colors = readStream(bytes, stream, width, height, 2).map((value, pixel) =>
    rgba(from5Bits(value >> 11), from6Bits((value >> 5) & 63), from5Bits(value & 31), alpha?.[pixel]),
  );
  return { width, height, colors };
}
