/**
 * The forms an option's value can take, and how the command reads each:
 * - `"number"`, `"integer"`, `"boolean"`, `"text"`, and `"choice"` (one of `choices`);
 * - `"numbers"`, `"integers"` and `"labels"` (strings or numbers): a list, with commas;
 * - `"texts"`: a list, by repeating the flag;
 * - `"column"` and `"columns"`: by name or index; `"columnSets"`: lists of columns, by repeating the flag;
 * - `"matrix"`: a file of numbers;
 * - `"object"`: any object or array, which the method checks itself; JSON, inline or in a file;
 * - `"function"`: in code only, so it has no flag; an object with methods, such as a selector, counts too;
 * - `"group"`: nested `options`, whose flags are flattened (`--nodewise-lambda`).
 */
export type OptionType =
  | "number"
  | "integer"
  | "boolean"
  | "text"
  | "choice"
  | "numbers"
  | "integers"
  | "labels"
  | "texts"
  | "column"
  | "columns"
  | "columnSets"
  | "matrix"
  | "object"
  | "function"
  | "group";

/** Declares one option. Validation, flags, help and forms all derive from it. */
export interface OptionSpec {
  /** The form of the value, or several. The command tries them in order. */
  readonly type: OptionType | readonly OptionType[];
  /** One line for help and forms, without the default. */
  readonly description: string;
  /** Words that are accepted, beside any other form: `{ type: "number", choices: ["cv"] }`. */
  readonly choices?: readonly string[];
  /** Numbers, alone or in a list, must exceed this. */
  readonly above?: number;
  /** Numbers must not fall below this. */
  readonly atLeast?: number;
  /** Numbers must stay below this. */
  readonly below?: number;
  /** Numbers must not exceed this. */
  readonly atMost?: number;
  /** Used when the option is left out. */
  readonly default?: unknown;
  /** Says what happens when it is left out, where that is no fixed value. */
  readonly defaultDescription?: string;
  /** Makes leaving it out an error. A text is added to that error, to say how to choose a value. */
  readonly required?: boolean | string;
  /** One of the few options that forms and help show first. */
  readonly main?: boolean;
  /** The nested options of a `"group"`. */
  readonly options?: OptionSchema;
  /** Makes this a deprecated name of another option, such as "nodewise.lambda". Help and forms leave it out. */
  readonly renamedTo?: string;
}

/** Declares the former name of the option `spec`, which is now at `path`. It takes the same values. */
export function formerName(path: string, spec: OptionSpec): OptionSpec {
  const { type, choices, above, atLeast, below, atMost } = spec;
  const description = `The former name of \`${path}\`.`;
  return { type, choices, above, atLeast, below, atMost, description, renamedTo: path };
}

/** Declares every option of a method. Write it as a literal with `satisfies OptionSchema<MyOptions>`. */
export type OptionSchema<Options = Record<string, unknown>> = { readonly [Key in keyof Options]-?: OptionSpec };

/** Options after `resolveOptions`: those with a default are always present. */
export type ResolvedOptions<Options, Schema> = Options & {
  [Key in keyof Options & keyof Schema as Schema[Key] extends { default: unknown } ? Key : never]-?: NonNullable<
    Options[Key]
  >;
};

/** The forms that an option accepts, as a list. */
export function typesOf(spec: OptionSpec): readonly OptionType[] {
  return typeof spec.type === "string" ? [spec.type] : spec.type;
}
