// How often one seeded fault in the pixel data of a sound file ends as an error, as a warning, or unseen.
import { Random } from "../fuzz/random.js";
import { firstDifference } from "../src/core/bytes.js";
import { check } from "../src/formats/check.js";
import { type Decoded, decode } from "../src/formats/read.js";
import { formatById } from "../src/formats/registry.js";
import { summarizeImage } from "../src/report/image-summary.js";
import { markdownTable } from "../src/report/markdown.js";
import { croppedPictures } from "./detection/crops.js";
import { FAULTS } from "./detection/faults.js";
import { SAMPLE_FOLDER, type Sample, soundSamples } from "./detection/samples.js";

const TRIALS_A_FILE = 5;
const CROPS = 1000;
const SHORTEST_STREAM = 256;
const LARGEST_FILE = 64 * 1024;

type Outcome = "error" | "warning" | "unseen";

function outcomeOf({ verdict, findings }: Decoded): Outcome {
  if (verdict !== "valid") return "error";
  return findings.some(({ severity }) => severity === "warning") ? "warning" : "unseen";
}

const pictureOf = ({ images }: Decoded): string => images.map((image) => summarizeImage(image).rgbaSha256).join();

function groupOf({ bytes, decoded: { format } }: Sample): string {
  const kinds = [...decode(bytes, { packets: true }).images[0]!.packets!].map(({ kind }) => kind.family);
  return kinds.includes("dictionary") ? `${format}, LZW` : `${format}`;
}

/** A fault that leaves the picture as it was does no harm, and is not counted. */
function cellOf(samples: readonly Sample[], fault: (typeof FAULTS)[string]): string {
  const random = new Random(1);
  const counts = { error: 0, warning: 0, unseen: 0, unseenByRules: 0, all: 0 };
  for (const { bytes, decoded } of samples) {
    const original = pictureOf(decoded);
    for (let trial = 0; trial < TRIALS_A_FILE; trial++) {
      const damaged = fault(bytes, random.pick(decoded.images[0]!.streams), random);
      if (!damaged || firstDifference(damaged, bytes) === undefined) continue;
      const checked = check(damaged);
      if (pictureOf(checked) === original) continue;
      counts.all++;
      counts[outcomeOf(checked)]++;
      if (outcomeOf(decode(damaged)) === "unseen") counts.unseenByRules++;
    }
  }
  const share = (count: number): number => Math.round((count * 100) / counts.all);
  const before = share(counts.unseenByRules) > share(counts.unseen) ? ` (${share(counts.unseenByRules)})` : "";
  return counts.all ? `${share(counts.error)} / ${share(counts.warning)} / **${share(counts.unseen)}**${before}` : "-";
}

const sound = soundSamples();
const groups = new Map<string, Sample[]>();
for (const sample of sound) {
  const { format, entries, images } = sample.decoded;
  if (entries.length > 0 || images.length !== 1 || !formatById(format!).storesPixelValues) continue;
  if (images[0]!.streams[0]!.length < SHORTEST_STREAM || sample.bytes.length > LARGEST_FILE) continue;
  groups.set(groupOf(sample), [...(groups.get(groupOf(sample)) ?? []), sample]);
}

const falseAlarms = sound.filter(({ bytes }) => outcomeOf(check(bytes)) !== "unseen").length;
console.log(`Of ${sound.length} sound files in ${SAMPLE_FOLDER}, ${falseAlarms} get a warning or an error.`);
const crops = Array.from(croppedPictures(sound, CROPS));
const cropAlarms = crops.filter((bytes) => outcomeOf(check(bytes)) !== "unseen").length;
console.log(`Of ${crops.length} sound files made from random parts of their pictures, ${cropAlarms} do.\n`);
console.log("Percent of faults: error / warning / **unseen** (unseen by the formats' rules alone).\n");
console.log(
  markdownTable(
    ["fault", ...Array.from(groups, ([name, samples]) => `${name} (${samples.length} files)`)],
    Object.entries(FAULTS).map(([name, fault]) => [name, ...Array.from(groups.values(), (all) => cellOf(all, fault))]),
  ),
);
