import { GarminPrgSectionTag as Tag } from "../../generated/specs/garmin_prg.js";
import { bounded, findResources, type Resource, scanPictures } from "./resources.js";
import { type Chain, isKnownTag, readChain, type Section } from "./sections.js";
import { findSlip } from "./slip.js";
import { readSymbols, type Symbols } from "./symbols.js";
import { type Link, type Table, type TableFault, TableWalk } from "./tables.js";

/** Where everything lies in a program. Offsets count from its start. */
export interface Program extends Chain {
  tables: Table[];
  /** The entries that lead to resources. */
  links: Link[];
  /** In file order. */
  resources: Resource[];
  tableFaults: TableFault[];
  symbols: Symbols;
  /** The picture in or after which the resource section lost or gained bytes. */
  slipped?: Resource;
}

export function mapProgram(bytes: Uint8Array): Program {
  const chain = readChain(bytes);
  const { sections, broken } = chain;
  const tagged = (tag: number): Section | undefined =>
    sections.find((section) => section.tag === tag && section.end > section.start);
  const home = tagged(Tag.resources);
  const symbols = readSymbols(bytes, tagged(Tag.symbols));
  // A changed tag or length can hide the resources in another section.
  const mayHide = (section: Section): boolean =>
    section !== home && (!isKnownTag(section.tag) || section.tag === Tag.resources || section === broken);
  const suspects = home && isSound(chain) ? [] : sections.filter(mayHide);
  const hidden = suspects.flatMap(({ start, end }) => bounded(scanPictures(bytes, start, end)));
  if (!home) return { ...chain, tables: [], links: [], resources: hidden, tableFaults: [], symbols };

  const isCut = chain.end === undefined && home.end < home.declaredEnd;
  const walk = new TableWalk(bytes, home, isCut);
  for (const root of [home, tagged(Tag.backgroundResources), tagged(Tag.glanceResources)]) {
    if (root) walk.followRoot(root);
  }
  const slip = home === broken ? findSlip(bytes, home, walk.links) : undefined;
  const listed = slip?.pictures ?? findResources(bytes, home, walk, isCut);
  const resources = [...listed, ...hidden].sort((a, b) => a.offset - b.offset);
  return {
    ...chain,
    tables: [...walk.tables.values()],
    links: walk.links,
    resources,
    tableFaults: walk.faults,
    symbols,
    slipped: slip?.culprit,
  };
}

export const isSound = ({ end, broken }: Pick<Chain, "end" | "broken">): boolean => end !== undefined && !broken;
