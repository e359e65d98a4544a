export const SECTOR = 256;
/** Pointers and links alike. */
export const SLOT_SIZE = 3;
export const FOOTER_SIZE = 16;
/** An entry's header without its name. */
export const ENTRY_FIELDS_SIZE = 16;
export const MOST_ENTRIES = 0xffff;

export const sectorsFor = (bytes: number): number => Math.ceil(bytes / SECTOR);
