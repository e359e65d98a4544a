import { existsSync } from "node:fs";
import { resolve, sep } from "node:path";
import { UsageError } from "../../core/errors.js";
import { plural } from "../../core/wording.js";
import { formatById, formats } from "../../formats/registry.js";
import type { RepairedImage, RepairResult } from "../../recover/repair/index.js";
import type { InputFile } from "../../system/input-files.js";
import { OutputNames, splitExtension } from "../../system/output-names.js";
import { STANDARD_INPUT } from "../../system/read-input.js";
import { isFolder } from "../../system/walk.js";
import type { RepairFlags } from "./flags.js";
import { maskPng, picturePng } from "./pictures.js";

export const STANDARD_OUTPUT = "-";

export interface Product {
  path: string;
  bytes: Uint8Array;
}

/** The files to write for one input, and the paths to name in its report. */
export interface Delivery {
  output: string;
  mask?: string;
  products: Product[];
}

type Placed = { path: string; products: Product[] };

export const namesFolder = (path: string): boolean => isFolder(path) || path.endsWith(sep) || path.endsWith("/");
const isPngName = (path: string): boolean => /\.png$/i.test(path);

/** A file or a folder that the user named. A folder mirrors the inputs' subfolders. */
class Place {
  private readonly names: OutputNames | undefined;

  constructor(
    readonly path: string,
    hasManyInputs: boolean,
  ) {
    if (hasManyInputs && !isFolder(path) && (existsSync(path) || path === STANDARD_OUTPUT || isPngName(path))) {
      throw new UsageError(`several inputs need a folder to write to, and ${path} is not one`);
    }
    if (hasManyInputs || namesFolder(path)) this.names = new OutputNames(path);
  }

  get isFile(): boolean {
    return this.names === undefined;
  }

  file(input: InputFile, bytes: Uint8Array, extension?: string): Placed {
    const [folder, stem, own] = this.locate(input);
    const path = folder?.file(stem, extension ?? own) ?? this.path;
    return { path, products: [{ path, bytes }] };
  }

  /** One PNG for each picture; several get a folder of their own. */
  pngs(input: InputFile, images: readonly RepairedImage[], draw: (image: RepairedImage) => Uint8Array): Placed {
    if (images.length === 1) return this.file(input, draw(images[0]!), ".png");
    const [parent, stem] = this.locate(input);
    if (!parent) {
      const advice =
        images.length > 0 ? "name a folder, ending in /, and add --png" : "it can only be written as it is";
      throw new UsageError(
        `${input.path} holds ${plural(images.length, "picture")}, so ${this.path} cannot be one PNG; ${advice}`,
      );
    }
    const folder = parent.newFolder(stem);
    const products = images.map((image, index) => ({
      path: folder.file(splitExtension(image.name ?? String(index + 1))[0], ".png"),
      bytes: draw(image),
    }));
    return { path: folder.path, products };
  }

  private locate({ path, relative }: InputFile): [folder: OutputNames | undefined, stem: string, extension: string] {
    const parts = path === STANDARD_INPUT ? ["stdin"] : relative.split(sep);
    const [stem, extension] = splitExtension(parts.pop()!);
    return [this.names && parts.reduce((parent, part) => parent.folder(part), this.names), stem, extension];
  }
}

/** A repair keeps the format, so a name that promises another would mislead. */
function checkExtension(path: string, id: string): void {
  const extension = splitExtension(path)[1].toLowerCase();
  const { title, extensions } = formatById(id);
  if (extensions.includes(extension) || !formats.some((format) => format.extensions.includes(extension))) return;
  throw new UsageError(
    `the repaired file is ${title}, so name it ${extensions[0]} or .png, not ${extension}; kt-convert changes the format`,
  );
}

/** Decides which files a repair becomes. */
export class Destination {
  private readonly output: Place;
  private readonly mask: Place | undefined;

  constructor(
    private readonly flags: RepairFlags,
    hasManyInputs: boolean,
  ) {
    const { output, mask } = flags;
    if (mask === STANDARD_OUTPUT) throw new UsageError("--mask needs a file or a folder");
    if (mask !== undefined && resolve(mask) === resolve(output))
      throw new UsageError("--mask and --output must differ");
    this.output = new Place(output, hasManyInputs);
    this.mask = mask === undefined ? undefined : new Place(mask, hasManyInputs);
  }

  /** The outputs whose names are known before any work is done. */
  get files(): string[] {
    return [this.output, this.mask].flatMap((place) =>
      place?.isFile && place.path !== STANDARD_OUTPUT ? place.path : [],
    );
  }

  deliver(input: InputFile, result: RepairResult, bytes: Uint8Array, format: string): Delivery {
    const { output } = this;
    const wantsPng = this.flags.png || (output.isFile && isPngName(output.path));
    const isPngAlready = formatById(format).extensions.includes(".png");
    if (!wantsPng && output.isFile) checkExtension(output.path, format);
    const main = wantsPng && !isPngAlready ? output.pngs(input, result.images, picturePng) : output.file(input, bytes);
    const mask = this.mask?.pngs(input, result.images, maskPng);
    return { output: main.path, mask: mask?.path, products: [...main.products, ...(mask?.products ?? [])] };
  }
}
