import type KaitaiStream from "kaitai-struct/KaitaiStream.js";
import type { Format } from "../../core/format.js";
import { unclaimed } from "../../core/gaps.js";
import { describeSpec, pascalCase } from "../../core/kaitai/description.js";
import type { KsySpec } from "../../core/kaitai/ksy.js";
import { attachDescription, descriptionOf, type StructClass } from "../../core/kaitai/spec.js";
import { streamOver } from "../../core/kaitai/stream.js";
import { leavesOf, type Node } from "../../core/node.js";
import type { ReadContext } from "../../core/read-context.js";
import { plural } from "../../core/wording.js";
import { formats } from "../registry.js";
import { AddressSpace } from "./address-space.js";
import { reportFailures } from "./failures.js";
import { userSpecFindings } from "./findings.js";
import { type Codecs, guardedStreamClass, WorkBudget } from "./guarded-stream.js";
import { type Outcome, UserTreeBuilder } from "./user-tree.js";

export interface UserSpec {
  /** The spec itself first, then everything that it imports. */
  specs: readonly KsySpec[];
  /** Runs the compiled code against a runtime, and gives the top class of each spec by name. */
  instantiate(runtime: typeof KaitaiStream): Map<string, StructClass>;
  codecs: Codecs;
  maxFields?: number;
}

function enumNameIn(classes: ReadonlyMap<string, StructClass>, path: string, value: unknown): string | undefined {
  const [top = "", ...inner] = path.split(".");
  const found = [...inner, String(value)].reduce<unknown>(
    (owner, key) => owner && Reflect.get(owner, key),
    classes.get(top),
  );
  return typeof found === "string" ? found.toLowerCase() : undefined;
}

function reportUnclaimed(tree: Node, context: ReadContext): void {
  const gaps = unclaimed(tree, tree.children?.length ? leavesOf(tree) : []);
  const [first] = gaps;
  if (!first) return;
  const size = gaps.reduce((sum, { length }) => sum + length, 0);
  const places = gaps.length > 1 ? `, in ${gaps.length} places` : "";
  context.report(userSpecFindings.unclaimed, first, `no field describes ${plural(size, "byte")}${places}`);
}

/** A format that has a tree and findings, and no pictures. It is never detected: every file is read as one. */
export function formatFromSpec({ specs, instantiate, codecs, maxFields }: UserSpec): Format {
  const budget = new WorkBudget(maxFields);
  const space = new AddressSpace();
  const runtime = guardedStreamClass(budget, space, codecs);
  const classes = instantiate(runtime);
  for (const spec of specs) attachDescription(classes.get(pascalCase(spec.meta.id))!, describeSpec(spec));
  const { id, title = id, "file-extension": extensions = [] } = specs[0]!.meta;
  const rootClass = classes.get(pascalCase(id))!;
  const enumName = (path: string, value: unknown): string | undefined => enumNameIn(classes, path, value);

  function read(bytes: Uint8Array, context: ReadContext): Node {
    budget.startFile(bytes.length);
    space.startFile(bytes.buffer);
    const struct = new rootClass(streamOver(bytes, runtime));
    const root: Node = { name: id, offset: 0, length: bytes.length, doc: descriptionOf(struct)?.doc };
    let failure: unknown;
    try {
      struct._read();
    } catch (error) {
      failure = error;
      root.broken = true;
    }
    const outcome: Outcome = { failures: [], cycles: [] };
    const tree = new UserTreeBuilder({ bytes, budget, space, enumName }, outcome).build(root, struct, failure);
    reportFailures(outcome.failures, bytes, context);
    for (const { path, node } of outcome.cycles)
      context.report(userSpecFindings.cycle, node, `${path} is ${node.meaning}, which holds it`);
    if (outcome.failures.length === 0) reportUnclaimed(tree, context);
    return tree;
  }

  return {
    // Commands look built-in formats up by id, so a user's spec must not pass for one.
    id: formats.some((format) => format.id === id) ? `ksy:${id}` : id,
    title: String(title),
    extensions: [extensions].flat().map((extension) => `.${String(extension).toLowerCase()}`),
    findings: Object.values(userSpecFindings),
    storesPixelValues: false,
    probe: () => undefined,
    read,
  };
}
