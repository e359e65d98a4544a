// reports/recovery.md: how much kt-repair brings back after seeded faults.
// With a word as argument, only groups or pictures that contain it are tried, and nothing is written.
import { mkdirSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { Random } from "../../fuzz/random.js";
import { plural } from "../../src/core/wording.js";
import { markdownTable } from "../../src/report/markdown.js";
import { OTHER_FAULTS, STREAM_FAULTS, withStreamFaults } from "./recovery/faults.js";
import { asLzw, findSamples, LZW_GROUP, type Sample } from "./recovery/samples.js";
import { meanOf, runTrial, type Score } from "./recovery/score.js";
import { changeLzwBytes } from "./recovery/stretches.js";

const SEED = Number(process.env.KT_SEED ?? 1);
const ROUNDS = Number(process.env.KT_ROUNDS ?? 2);
const [LZW_TRIALS_A_ROUND, CONVERTED_TRIALS_A_ROUND] = [100, 15];
const LARGE_PICTURE = 640 * 480;
const THREE = "three faults";

interface Row extends Score {
  sample: Sample;
  fault: string;
  seconds: number;
}

const randomFor = ({ bytes, name }: Sample): Random =>
  new Random(SEED, bytes.length, ...new TextEncoder().encode(name));

function trialsOf(sample: Sample): Row[] {
  const rows: Row[] = [];
  const attempt = (fault: string, damaged: Uint8Array | undefined, like?: Uint8Array): void => {
    if (!damaged) return;
    const { result: _, ...score } = runTrial(sample, damaged, like);
    rows.push({ sample, fault, ...score });
  };
  const random = randomFor(sample);
  for (let round = 0; round < ROUNDS; round++) {
    for (const fault of STREAM_FAULTS) attempt(fault.name, withStreamFaults(sample, [fault], random));
    attempt(
      THREE,
      withStreamFaults(
        sample,
        [1, 2, 3].map(() => random.pick(STREAM_FAULTS)),
        random,
      ),
    );
  }
  for (const { name, apply, lendsOriginal } of OTHER_FAULTS)
    attempt(name, apply(sample, random), lendsOriginal ? sample.bytes : undefined);
  return rows;
}

const percent = (rows: readonly Row[], key: keyof Score, digits = 1): string =>
  rows.length > 0 ? `${(meanOf(rows, key) * 100).toFixed(digits)}%` : "";
const ofFault = (rows: readonly Row[], name: string): Row[] => rows.filter(({ fault }) => fault === name);
const single = (rows: readonly Row[]): Row[] => STREAM_FAULTS.flatMap(({ name }) => ofFault(rows, name));

function overview(groups: ReadonlyMap<string, Row[]>, select: (rows: Row[]) => Row[]): string {
  const rows = [...groups].map(([group, all]) => {
    const chosen = select(all);
    const lowest = Math.min(...chosen.map(({ repaired }) => repaired));
    const pictures = new Set(chosen.map(({ sample }) => sample)).size;
    return [
      group,
      `${pictures}`,
      `${chosen.length}`,
      `**${percent(chosen, "repaired")}**`,
      percent(chosen, "ploughed"),
      `${(lowest * 100).toFixed(1)}%`,
      percent(chosen, "falselyDecoded", 3),
    ];
  });
  return markdownTable(
    ["format", "pictures", "trials", "repaired", "ploughing on", "worst repair", "wrong, called decoded"],
    rows,
  );
}

function byFault(groups: ReadonlyMap<string, Row[]>, faults: readonly { name: string }[]): string {
  const cell = (rows: Row[]): string =>
    rows.length > 0 ? `${percent(rows, "repaired")} (${percent(rows, "ploughed", 0)})` : "";
  const rows = faults.map(({ name }) => [name, ...[...groups.values()].map((all) => cell(ofFault(all, name)))]);
  return markdownTable(["fault", ...groups.keys()], rows);
}

function byPicture(samples: readonly Sample[], all: readonly Row[]): string {
  const rows = samples.map((sample) => {
    const own = all.filter((row) => row.sample === sample);
    const slowest = Math.max(...own.map(({ seconds }) => seconds)).toFixed(2);
    return [
      `\`${sample.name}\``,
      sample.group,
      `${sample.image.width}x${sample.image.height}`,
      percent(single(own), "repaired"),
      percent(ofFault(own, THREE), "repaired"),
      slowest,
    ];
  });
  return markdownTable(["picture", "format", "size", "one fault", THREE, "slowest, s"], rows);
}

function lzwRow(title: string, pictures: readonly Sample[], trialsARound: number): string[] {
  const trials = pictures
    .map((sample) => changeLzwBytes(sample, ROUNDS * trialsARound, randomFor(sample)))
    .map((own) => own.filter(({ holdsMap }) => !holdsMap))
    .filter((own) => own.length > 0);
  const all = trials.flat();
  const spread = all.filter(({ outside }) => outside > 0);
  const counts = [
    trials,
    all,
    all.filter(({ wrong }) => wrong === 0),
    spread,
    spread.filter(({ isCalledAmbiguous }) => isCalledAmbiguous),
    spread.filter(({ falselyDecoded }) => falselyDecoded > 0),
  ];
  return [title, ...counts.map(({ length }) => `${length}`)];
}

function lzwRows(): string[][] {
  const stored = folders.map((folder) => {
    const pictures = findSamples([folder], 0).filter((sample) => sample.group === LZW_GROUP && isWanted(sample));
    return lzwRow(folder === real ? "other programs" : `\`${folder}/\``, pictures, LZW_TRIALS_A_ROUND);
  });
  const converted = samples.map(asLzw);
  const isLarge = ({ image }: Sample): boolean => image.width * image.height >= LARGE_PICTURE;
  const [large, small] = [converted.filter(isLarge), converted.filter((sample) => !isLarge(sample))];
  return [
    ...stored,
    lzwRow("converted, under 640x480", small, CONVERTED_TRIALS_A_ROUND),
    lzwRow("converted, 640x480", large, CONVERTED_TRIALS_A_ROUND),
  ];
}

const [wanted] = process.argv.slice(2);
const real = process.env.KT_REAL_FILES;
const folders = real ? ["corpus", real] : ["corpus"];
const isWanted = ({ name, group }: Sample): boolean =>
  `${group} ${name}`.toLowerCase().includes(wanted?.toLowerCase() ?? "");
const samples = findSamples(folders)
  .filter(isWanted)
  .sort((a, b) => a.group.localeCompare(b.group, "en"));
const rows = samples.flatMap(trialsOf);
const groups = new Map(samples.map(({ group }) => [group, rows.filter(({ sample }) => sample.group === group)]));

const page = `# Recovery benchmark

Made by \`npm run reports -- recovery\` with seed ${SEED}, from the ${plural(samples.length, "picture")} with more than 4 KB of stream in
\`corpus/\`${real ? " and among the files of other programs that `KT_REAL_FILES` names" : ""}. Each stream fault is applied ${plural(ROUNDS, "time")} to each picture, at a random
place. A score is the mean share of pixels whose colour equals the original's; a failed repair scores 0. "Ploughing on"
is our own reader, told the format, which decodes as far as it can. The repair is told nothing, not even the file's name.

## One fault in the stream

${overview(groups, single)}
By fault, with ploughing on in brackets:

${byFault(groups, STREAM_FAULTS)}
## A changed byte in LZW

No LZW bitmap at hand has 4 KB of stream, so this takes all that have a dictionary reset, and then the pictures above,
converted to LZW by our encoder. Bytes in a stretch that holds the transform map are left out. "Spread" counts
the repairs with a wrong pixel outside the changed byte's own stretch.

${markdownTable(["files", "pictures", "trials", "no wrong pixel", "spread", "spread, called ambiguous", "spread, called decoded"], lzwRows())}
## Three faults in the stream

${overview(groups, (all) => ofFault(all, THREE))}
## Header faults and others

One trial a picture, with ploughing on in brackets.

${byFault(groups, OTHER_FAULTS)}
## By picture

Times are processor seconds of \`repair()\` on ${cpus()[0]?.model.trim()}, Node ${process.versions.node}.

${byPicture(samples, rows)}`;

console.log(page);
if (wanted === undefined) {
  mkdirSync("reports", { recursive: true });
  writeFileSync("reports/recovery.md", page);
}
