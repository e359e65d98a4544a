// How much `--writer smallest` saves. The files are those of KT_REAL_FILES, or else the corpus.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { grouped } from "../src/core/wording.js";
import { targets } from "../src/formats/encode/target.js";
import { type DecodedImage, decode, encode } from "../src/index.js";

const SMALLEST = "smallest";
const folder = process.env.KT_REAL_FILES ?? "corpus";

function healthyPictures(): DecodedImage[] {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  return files
    .map(({ parentPath, name }) => decode(readFileSync(join(parentPath, name))))
    .filter(({ verdict, entries }) => verdict === "valid" && entries.length === 0)
    .flatMap(({ images }) => images);
}

function measure(images: readonly DecodedImage[], writer: string): { sizes: number[]; total: number; time: number } {
  const start = process.cpuUsage();
  const sizes = images.map((image) => encode(image, image.format, { writer }).length);
  return { sizes, total: sizes.reduce((sum, size) => sum + size, 0), time: process.cpuUsage(start).user };
}

const percent = (share: number): string => `${(share * 100).toFixed(2)}%`;

const pictures = healthyPictures();
console.log(`Saving of --writer smallest on ${process.env.KT_REAL_FILES ? "the real files" : "the corpus"}\n`);
console.log("| format | files | against | its bytes | smallest | saving | best file | longer | time |");
console.log("|---|--:|---|--:|--:|--:|--:|--:|--:|");
for (const { id, encoder } of targets.filter((target) => target.encoder.writers.includes(SMALLEST))) {
  const images = pictures.filter(({ format }) => format === id);
  for (const writer of encoder.writers) measure(images, writer);
  const smallest = measure(images, SMALLEST);
  for (const writer of encoder.writers.filter((name) => name !== SMALLEST)) {
    const other = measure(images, writer);
    const savings = other.sizes.map((size, index) => 1 - smallest.sizes[index]! / size);
    const cells = [
      id,
      images.length,
      writer,
      grouped(other.total),
      grouped(smallest.total),
      percent(1 - smallest.total / other.total),
      percent(Math.max(...savings)),
      savings.filter((saving) => saving < 0).length,
      `${(smallest.time / other.time).toFixed(1)}x`,
    ];
    console.log(`| ${cells.join(" | ")} |`);
  }
}
