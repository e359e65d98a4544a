const FILETIME_EPOCH_MILLISECONDS = Date.UTC(1601, 0, 1);
const TICKS_A_MILLISECOND = 10_000n;

export interface FileTime {
  low: number;
  high: number;
}

/** ISO 8601 in UTC; undefined for 0, which means that no time was set. */
export function formatFileTime({ low, high }: FileTime): string | undefined {
  if (low === 0 && high === 0) return undefined;
  const milliseconds = Number(((BigInt(high) << 32n) | BigInt(low)) / TICKS_A_MILLISECOND);
  return new Date(FILETIME_EPOCH_MILLISECONDS + milliseconds).toISOString().replace(".000Z", "Z");
}
