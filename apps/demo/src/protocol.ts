import type { FlagTexts, Section } from "@selinf/common";
import type { OptionType, Result } from "@selinf/core";

/** What the page asks of the worker. */
export interface Request {
  /** `id` changes whenever the contents do. */
  source: { id: number; name: string; contents: Blob; dataset?: string };
  method: string;
  texts: FlagTexts;
  /** The files that options name. */
  files: Map<string, Blob>;
}

/** An option, as the form shows it. */
export interface Field {
  name: string;
  label: string;
  section: Section;
  types: OptionType[];
  description: string;
  choices?: readonly string[];
  /** What happens when it is left empty, in words. */
  fallback?: string;
  main: boolean;
}

export interface Finished {
  result: Result;
  citation?: string;
  command: string;
  code?: string;
}

export interface Refused {
  message: string;
  /** The field at fault; "dataset" for the file. */
  field?: string;
}

export interface MethodChoice {
  plugin: string;
  id: string;
  summary: string;
  /** The data set of its example. */
  dataset?: string;
}
