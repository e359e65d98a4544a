// The obvious ways to read a map in JavaScript. They check nothing.

interface Entry {
  color: number;
  positions: { x: number; y: number }[];
}

function paint(entries: readonly Entry[]): Uint32Array {
  let [width, height] = [0, 0];
  for (const { positions } of entries) {
    for (const { x, y } of positions) {
      width = Math.max(width, x + 1);
      height = Math.max(height, y + 1);
    }
  }
  const pixels = new Uint32Array(width * height);
  for (const { color, positions } of entries) for (const { x, y } of positions) pixels[y * width + x] = color;
  return pixels;
}

export function splitAndParse(bytes: Uint8Array): Uint32Array {
  const lines = new TextDecoder().decode(bytes).trim().split("\n").slice(1);
  const entries = lines.map((line) => {
    const words = line.split(" ");
    const positions = words.slice(2).map((pair) => {
      const parts = pair.split(";");
      return { x: Number(parts[0]), y: Number(parts[1]) };
    });
    return { color: Number.parseInt(words[0]!.slice(1), 16) * 256 + 255, positions };
  });
  return paint(entries);
}

export function parseJson(bytes: Uint8Array): Uint32Array {
  const map: Record<string, { hex: string; positions: Entry["positions"] }> = JSON.parse(
    new TextDecoder().decode(bytes),
  );
  return paint(
    Object.values(map).map(({ hex, positions }) => ({ color: Number.parseInt(hex.slice(1), 16), positions })),
  );
}
