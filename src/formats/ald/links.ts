import { parse } from "../../core/kaitai/parse.js";
import { type AlicesoftAldLink, AlicesoftAldSpec } from "../../generated/specs/alicesoft_ald.js";
import { SLOT_SIZE } from "./sectors.js";

/** The links of file numbers 1, 2, ... up to the last one in use. */
export function readLinks(table: Uint8Array): AlicesoftAldLink[] {
  const used = Math.ceil((table.findLastIndex((byte) => byte !== 0) + 1) / SLOT_SIZE);
  const parameters = [Math.min(used, Math.floor(table.length / SLOT_SIZE))];
  return parse(AlicesoftAldSpec, "link_table", table, { parameters }).value.links ?? [];
}

/** The volume that a name such as GAMEGB.ALD gives. */
export function volumeInName(fileName = ""): number | undefined {
  const letter = /([a-z])\.ald$/i.exec(fileName)?.[1];
  return letter ? letter.toUpperCase().charCodeAt(0) - 64 : undefined;
}

/** The footer may be wrong or missing, so this is the volume whose links fit the entries best; `hints` break ties. */
export function ownVolume(
  links: readonly AlicesoftAldLink[],
  entryCount: number,
  hints: readonly (number | undefined)[],
): number {
  const fits = new Map<number, number>();
  for (const { volume, position } of entryCount > 0 ? links : []) {
    if (volume !== 0) fits.set(volume, (fits.get(volume) ?? 0) + (position >= 1 && position <= entryCount ? 2 : -1));
  }
  const best = Math.max(...fits.values());
  const fitting = [...fits.keys()].filter((volume) => fits.get(volume) === best);
  return hints.find((hint) => hint && (fits.size === 0 || fitting.includes(hint))) ?? fitting[0] ?? 1;
}
