import { findNode, type Node, type Span } from "../node.js";
import type { Spec, Struct, StructClass } from "./spec.js";
import { isEndOfData, streamOver } from "./stream.js";
import { buildTree } from "./tree.js";

export interface ParseOptions {
  /** Where `bytes` start; node offsets count from here. */
  base?: number;
  /** A tree will be asked for, so go straight to the parser that records positions. */
  wantsTree?: boolean;
  /** Leave out instances marked `-kt-detail`. */
  outline?: boolean;
  /** Values for the type's `params`. */
  parameters?: readonly unknown[];
}

interface Positions {
  /** A new tree of the fields, which the caller may change. */
  tree(): Node;
  /** Where a field lies, by its dotted .ksy path. The first call parses again, so keep it for findings. */
  locate(path: string): Span;
  /** The field in which the data ran out, and otherwise the last one. */
  brokenField(): Node;
}

/** When the data ends early, `value` holds the fields before the break. */
export type Parsed<Value> = Positions & {
  /** Bytes that the sequence took. */
  length: number;
} & ({ complete: true; value: Value } | { complete: false; value: Partial<Value> });

interface Attempt {
  struct: Struct;
  complete: boolean;
  length: number;
}

function readWithPositions(debugClass: StructClass, bytes: Uint8Array, parameters: readonly unknown[]): Attempt {
  const struct = new debugClass(streamOver(bytes), undefined, undefined, ...parameters);
  try {
    struct._read();
    return { struct, complete: true, length: struct._io.pos };
  } catch (error) {
    if (!isEndOfData(error)) throw error;
    return { struct, complete: false, length: bytes.length };
  }
}

function readPlain(plainClass: StructClass, bytes: Uint8Array, parameters: readonly unknown[]): Attempt | undefined {
  try {
    const struct = new plainClass(streamOver(bytes), undefined, undefined, ...parameters);
    return { struct, complete: true, length: struct._io.pos };
  } catch (error) {
    if (!isEndOfData(error)) throw error;
    return undefined;
  }
}

function deepestBroken(node: Node): Node {
  const next = node.children?.find((child) => child.broken) ?? node.children?.at(-1);
  return next && (next.broken || !node.broken) ? deepestBroken(next) : node;
}

/** Reads one type of a spec from the start of `bytes`. Running out of data is a result, not an exception. */
export function parse<Types, Type extends keyof Types & string>(
  spec: Spec<Types>,
  type: Type,
  bytes: Uint8Array,
  { base = 0, wantsTree = false, outline = false, parameters = [] }: ParseOptions = {},
): Parsed<Types[Type]> {
  let positioned: Attempt | undefined;
  let located: Node | undefined;
  const withPositions = (): Attempt => (positioned ??= readWithPositions(spec.debug(type), bytes, parameters));
  const outlineTree = (): Node => (located ??= buildTree(type, withPositions(), bytes, { base, outline: true }));
  const attempt = (wantsTree ? undefined : readPlain(spec.plain(type), bytes, parameters)) ?? withPositions();
  return {
    complete: attempt.complete,
    value: attempt.struct,
    length: attempt.length,
    tree: () => buildTree(type, withPositions(), bytes, { base, outline }),
    locate: (path: string) => {
      const { offset, length } = findNode(outlineTree(), path) ?? deepestBroken(outlineTree());
      return { offset, length };
    },
    brokenField: () => deepestBroken(outlineTree()),
  } as Parsed<Types[Type]>;
}
