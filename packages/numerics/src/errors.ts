// A program can load a package twice (as ESM and as CommonJS), so `instanceof` goes by a registered symbol.
const KIND: unique symbol = /* @__PURE__ */ Symbol.for("selinf.error");

function isKind(value: unknown, kind: string): boolean {
  return typeof value === "object" && value !== null && (value as { [KIND]?: string })[KIND] === kind;
}

/** The data or the options cannot be used. The message names the cause and what to do about it. */
export class InputError extends Error {
  /** Stable and in camelCase, such as `"nonFinite"` or `"unknownOption"`: test this, not the message. */
  readonly code: string;
  /** The option or data field at fault, where there is one. */
  readonly field: string | undefined;

  /** Takes the stable code, the message, and the option or data field at fault. */
  constructor(code: string, message: string, field?: string) {
    super(message);
    this.name = "InputError";
    this.code = code;
    this.field = field;
    Object.defineProperty(this, KIND, { value: "input" });
  }

  /** Holds across copies of this package, such as its ESM and CommonJS forms. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return isKind(value, "input");
  }
}

/** A solver or a search stopped without reaching its tolerance, so there is no number to report. */
export class ConvergenceError extends Error {
  /** Always `"noConvergence"`. */
  readonly code: string = "noConvergence";

  /** Takes a message that names the solver and what to try. */
  constructor(message: string) {
    super(message);
    this.name = "ConvergenceError";
    Object.defineProperty(this, KIND, { value: "convergence" });
  }

  /** Holds across copies of this package, such as its ESM and CommonJS forms. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return isKind(value, "convergence");
  }
}
