import { expect, it } from "vitest";
import { distill } from "../../fuzz/distill.js";
import { minimize } from "../../fuzz/minimize.js";

const noise = Uint8Array.from({ length: 5000 }, (_, at) => 1 + (at % 100));

it("minimize keeps only the bytes that matter", async () => {
  const bytes = noise.slice().fill(200, 1234, 1235).fill(201, 4321, 4322);
  expect([...(await minimize(bytes, async (file) => file.includes(200) && file.includes(201)))]).toEqual([200, 201]);
});

it("minimize zeroes what cannot go, and stops when its effort is spent", async () => {
  let tries = 0;
  const keepsLength = async (file) => ++tries > 0 && file.length === noise.length;
  expect((await minimize(noise, keepsLength)).some(Boolean)).toBe(false);
  tries = 0;
  await minimize(noise, keepsLength, { tries: 10 });
  expect(tries).toBe(10);
});

it("distill drops a file that later choices make needless, and prefers the smaller of two equal ones", () => {
  const candidates = [
    { size: 1, covers: [1, 2, 3, 4] },
    { size: 9, covers: [1, 2, 5] },
    { size: 2, covers: [1, 2, 5] },
    { size: 3, covers: [3, 4, "code"] },
  ];
  expect(distill(candidates).map(({ size }) => size)).toEqual([2, 3]);
});
