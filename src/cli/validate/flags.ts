import type { KsyFlags } from "../shared/ksy-options.js";
import type { Shard } from "../shared/option-values.js";
import type { ReadFlags } from "../shared/read-options.js";

export interface ValidateFlags extends ReadFlags, KsyFlags {
  json?: boolean;
  report?: string[];
  force?: boolean;
  quiet?: boolean;
  strict?: boolean;
  ignore?: string[];
  explain?: string | true;
  map?: string;
  filesFrom?: string;
  jobs?: number;
  shard?: Shard;
  merge?: boolean;
  thumbnails?: boolean;
}
