import { decode } from "../../src/formats/read.js";
import { formats } from "../../src/formats/registry.js";
import { bytesOf } from "../mutators/mutator.js";
import { expectValid, sameBytes, unlessRefused } from "./compare.js";
import { type Oracle, Violation } from "./oracle.js";

export const containerOracle: Oracle = {
  name: "container",
  every: 4,
  check({ bytes, options, decoded: { format, verdict, entries }, random }) {
    const container = formats.find(({ id }) => id === format)?.container;
    if (!container || verdict === "refused") return;
    const replacements = new Map<number, Uint8Array>();
    if (entries.length > 0 && random.oneIn(2)) {
      const { offset, format: kind } = random.pick(entries);
      const donor = random.pick(entries.filter((entry) => entry.format === kind));
      replacements.set(offset, bytesOf({ bytes }, donor));
    }
    const rebuilt = unlessRefused(() => container.rebuild(bytes, replacements));
    if (!rebuilt || verdict !== "valid") return;
    const copy = decode(rebuilt, { ...options, format: format! });
    expectValid(copy, "the rebuilt container");
    if (copy.entries.length !== entries.length) throw new Violation("rebuilding changes the number of entries");
    for (const [index, entry] of entries.entries()) {
      const other = copy.entries[index]!;
      const data = replacements.get(entry.offset) ?? bytesOf({ bytes }, entry);
      const isSame = entry.name === other.name && entry.number === other.number && entry.date === other.date;
      if (isSame && sameBytes(data, bytesOf({ bytes: rebuilt }, other))) continue;
      throw new Violation("rebuilding changes an entry", `${entry.name} at ${entry.offset}`, { byte: entry.offset });
    }
  },
};
