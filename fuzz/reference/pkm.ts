import { bigEndian, byteAt, demand, from6Bits, latin1, littleEndian, type Picture, rgba } from "./picture.js";

function checkPostHeader(bytes: Uint8Array, end: number): void {
  let at = 780;
  while (at < end) {
    const id = byteAt(bytes, at);
    const size = byteAt(bytes, at + 1);
    demand((id !== 1 || size === 4) && (id !== 2 || size === 1), "a known field has the wrong size");
    at += 2 + size;
  }
  demand(at === end, "a field reaches into the pixels");
}

export function readPkm(bytes: Uint8Array): Picture {
  demand(latin1(bytes.subarray(0, 4)) === "PKM\0", "wrong signature");
  const width = littleEndian(bytes, 6, 2);
  const height = littleEndian(bytes, 8, 2);
  demand(width > 0 && height > 0, "the picture is empty");
  let at = 780 + littleEndian(bytes, 778, 2);
  checkPostHeader(bytes, at);
  for (let place = 10; place < 778; place++) demand(byteAt(bytes, place) < 64, "a palette value is over 63");

  const colors: number[] = [];
  while (colors.length < width * height) {
    let index = byteAt(bytes, at++);
    let count = 1;
    if (index === bytes[4] || index === bytes[5]) {
      const countSize = index === bytes[4] ? 1 : 2;
      index = byteAt(bytes, at);
      count = bigEndian(bytes, at + 1, countSize);
      at += 1 + countSize;
    }
    const entry = 10 + index * 3;
    const color = rgba(from6Bits(bytes[entry]!), from6Bits(bytes[entry + 1]!), from6Bits(bytes[entry + 2]!));
    for (; count > 0; count--) colors.push(color);
  }
  demand(colors.length === width * height, "a run passes the last pixel");
  return { width, height, colors };
}
