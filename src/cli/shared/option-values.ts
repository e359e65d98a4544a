import { InvalidArgumentError } from "commander";

const SIZE_UNITS = "kmgt";

/** A parser for a whole number, decimal or 0x hex, of at least `least`. */
export function wholeNumber(least: number): (text: string) => number {
  return (text) => {
    const value = /^(\d+|0x[\da-f]+)$/i.test(text) ? Number(text) : Number.NaN;
    if (Number.isSafeInteger(value) && value >= least) return value;
    throw new InvalidArgumentError(`Expected a whole number, ${least} or more.`);
  };
}

/** A count with an optional binary unit, such as 4096, 64M or 2GiB. */
export function sizeWithUnit(text: string): number {
  const [, digits, unit] = /^(\d+)\s*(?:([kmgt])i?)?b?$/i.exec(text) ?? [];
  const value = Number(digits) * 1024 ** (unit ? SIZE_UNITS.indexOf(unit.toLowerCase()) + 1 : 0);
  if (Number.isSafeInteger(value) && value > 0) return value;
  throw new InvalidArgumentError("Expected a positive number, such as 4096, 64M or 2G.");
}

/** For an option that may be repeated. */
export function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

export interface Shard {
  /** From 1 to `count`. */
  index: number;
  count: number;
}

export function shard(text: string): Shard {
  const [, index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).map(Number);
  if (index && count && index <= count) return { index, count };
  throw new InvalidArgumentError("Expected I/N with I from 1 to N, such as 2/8.");
}
