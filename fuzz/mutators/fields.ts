import { endOf } from "../../src/core/node.js";
import { hex, plural } from "../../src/core/wording.js";
import type { Draft } from "./draft.js";
import { type NumberField, numberBytes } from "./layout.js";
import { boundaryValue, bytesOf, editing, type MutationContext, type Mutator } from "./mutator.js";
import type { Specimen } from "./specimen.js";

const NEAR_EDGE = 8;

const hasNumbers = ({ numbers }: Specimen): boolean => numbers.length > 0;
const hasParts = ({ parts }: Specimen): boolean => parts.length > 0;
const hasDistances = ({ links }: Specimen): boolean => links.some(({ kind }) => kind === "offset" || kind === "size");

function setNumber(draft: Draft, field: NumberField, value: number): string {
  draft.overwrite(field.offset, numberBytes(field, value));
  return `${field.path} at ${field.offset}: ${field.value} to ${value}`;
}

function changeValue(draft: Draft, { parent, random, donor }: MutationContext): string {
  const tables = random.oneIn(4) ? parent.numbers.filter((group) => group.length > 1) : [];
  const field = random.pick(random.pick(tables.length > 0 ? tables : parent.numbers));
  // The same field of another file holds a value that means something, such as another tag or depth.
  const known = random.oneIn(4) ? donor().numbers.find(([other]) => other!.path === field.path) : undefined;
  return setNumber(
    draft,
    field,
    known ? random.pick(known).value : boundaryValue(random, field.value, field.length * 8),
  );
}

/** Changes two neighbours so that their product stays, as a width and a height must for the data to fit. */
function changePair(draft: Draft, { parent, random }: MutationContext): string {
  const index = random.below(parent.numbers.length - 1);
  const [first, second] = [parent.numbers[index]![0]!, parent.numbers[index + 1]![0]!];
  const product = first.value * second.value;
  const divisors = [second.value, 1, 2, 3, 4, 8, first.value * 2, first.value >> 1, product];
  const value = random.pick(divisors.filter((divisor) => divisor === 1 || product % divisor === 0));
  return `${setNumber(draft, first, value)}, ${setNumber(draft, second, product / value)}`;
}

function aimElsewhere(draft: Draft, { parent, random }: MutationContext): string {
  const { field, start, unit } = random.pick(parent.links.filter(({ kind }) => kind === "offset" || kind === "size"));
  const target = random.pick(parent.boundaries) + random.pick([0, 0, 0, -1, 1]);
  return setNumber(draft, field, Math.max(0, Math.round((target - start) / unit)));
}

function changeRecord(draft: Draft, { parent, random, donor }: MutationContext): string {
  const isItem = parent.lists.length > 0 && (!hasParts(parent) || !random.oneIn(4));
  const group = random.pick(isItem ? parent.lists : parent.parts);
  const record = random.pick(group);
  const other = random.pick(isItem ? group : random.pick(parent.parts));
  const action = random.pick(["dropped", "doubled", "swapped", "borrowed"]);
  if (action === "dropped") draft.replace(record, [], isItem ? -1 : 0);
  else if (action === "doubled") draft.insert(other.offset, bytesOf(parent, record), isItem ? 1 : 0);
  else if (action === "swapped") {
    draft.replace(record, bytesOf(parent, other));
    draft.replace(other, bytesOf(parent, record));
  } else {
    const source = donor();
    const alike = [...source.lists, ...source.parts].find(([part]) => part!.path === record.path);
    const piece = alike ? bytesOf(source, random.pick(alike)) : bytesOf(parent, other);
    if (random.oneIn(2)) draft.replace(record, piece);
    else draft.insert(record.offset, piece, isItem ? 1 : 0);
  }
  return `${action} ${record.path} at ${record.offset}`;
}

/** Works at the edges of a part, where an off-by-one shows. */
function changeContent(draft: Draft, { parent, random }: MutationContext): string {
  const part = random.pick(random.pick(parent.parts));
  const depth = random.size(random.oneIn(2) ? part.length : Math.min(part.length, NEAR_EDGE));
  const at = random.oneIn(2) ? part.offset + depth - 1 : endOf(part) - depth;
  const action = random.below(6);
  if (action === 0) {
    draft.replace({ offset: at, length: endOf(part) - at }, []);
    return `shortened ${part.path} at ${at}`;
  }
  if (action === 1) {
    const count = random.size(300);
    draft.insert(at, new Uint8Array(count).fill(parent.bytes[at]!));
    return `lengthened ${part.path} by ${plural(count, "byte")} at ${at}`;
  }
  if (action === 2) {
    draft.replace({ offset: at, length: parent.bytes.length - at }, []);
    return `cut the file inside ${part.path}, at ${at}`;
  }
  const value = boundaryValue(random, parent.bytes[at]!, 8);
  draft.overwrite(at, [value]);
  return `byte ${at} of ${part.path} to ${hex(value)}`;
}

export const fieldMutators: readonly Mutator[] = [
  editing("fields.value", 16, hasNumbers, changeValue),
  editing("fields.pair", 2, ({ numbers }) => numbers.length > 1, changePair),
  editing("fields.offset", 4, hasDistances, aimElsewhere),
  editing("fields.record", 6, (parent) => parent.lists.length > 0 || hasParts(parent), changeRecord),
  editing("fields.content", 6, hasParts, changeContent),
];
