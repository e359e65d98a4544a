/** Every larger sector and cluster size is a multiple, and a file starts on a boundary. */
export const SECTOR = 512;

export const sectorAtOrAfter = (offset: number): number => Math.ceil(offset / SECTOR) * SECTOR;

export const nearestSector = (offset: number): number => Math.round(offset / SECTOR) * SECTOR;
