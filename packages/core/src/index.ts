/**
 * The contracts of selinf, `infer`, results and their formats, and the tools for writing a selector.
 *
 * @packageDocumentation
 */
export type { DenseMatrix, Interval, Law, Random, Tails } from "@selinf/numerics";
export { ConvergenceError, InputError } from "@selinf/numerics";
export { createContext, type InferOptions, inferOptions, progressWithin, requireTwoSided } from "./context.js";
export type * from "./contracts.js";
export { checkAnyData, checkData } from "./data/check-data.js";
export { nameOf, resolveColumns } from "./data/columns.js";
export type * from "./data/shapes.js";
export { type MatrixOptions, matrixSize, toMatrix } from "./data/to-matrix.js";
export { toVector } from "./data/to-vector.js";
export { describeGuarantee } from "./format/describe-guarantee.js";
export { printable } from "./format/escape.js";
export { type FormatOptions, formatOptions, formatResult } from "./format/format-result.js";
export { formatNumber, formatPValue } from "./format/numbers.js";
export { type ResultTable, tabulate } from "./format/tabulate.js";
export { infer } from "./infer.js";
export { resultFromJson, resultToJson } from "./json.js";
export { nearest } from "./nearest.js";
export { resolveOptions } from "./options/resolve-options.js";
export type { OptionSchema, OptionSpec, OptionType, ResolvedOptions } from "./options/schema.js";
export { type PValue, sidedPValue, type WaldInference, waldInference } from "./p-values.js";
export type * from "./plugin.js";
export type * from "./result.js";
export { selective } from "./selective.js";
