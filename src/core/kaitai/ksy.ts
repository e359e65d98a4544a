/** The parts of a .ksy document that we read ourselves; the compiler checks the rest. */
export interface KsyField {
  id?: string;
  doc?: string;
  type?: string | { "switch-on": string; cases: Record<string, string> };
  size?: number | string;
  "size-eos"?: boolean;
  terminator?: number | number[];
  repeat?: string;
  if?: unknown;
  enum?: string;
  value?: unknown;
  /** The TypeScript type of a value instance that is no number. */
  "-kt-type"?: string;
  /** False keeps an instance out of the tree, for a reader that follows it with checks of its own. */
  "-kt-follow"?: boolean;
  /** Marks a bulky instance, such as a palette's colours, that an outline leaves out. */
  "-kt-detail"?: boolean;
}

export interface KsyType {
  doc?: string;
  params?: KsyField[];
  seq?: KsyField[];
  instances?: Record<string, KsyField>;
  types?: Record<string, KsyType>;
  enums?: Record<string, Record<string, string | { id: string; doc?: string }>>;
}

export interface KsySpec extends KsyType {
  meta: { id: string; title?: string; "file-extension"?: string | string[]; imports?: string[] };
}

export interface KaitaiCompiler {
  compile(
    language: string,
    spec: KsySpec,
    importer: { importYaml(name: string, mode: string): Promise<KsySpec> } | null,
    debug: boolean,
  ): Promise<Record<string, string>>;
}
