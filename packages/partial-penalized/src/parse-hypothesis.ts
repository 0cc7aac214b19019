import { InputError } from "@selinf/core";

/** weight × the coefficient of the column called `name`, which stands at `position` in the text. */
export interface Term {
  readonly name: string;
  readonly weight: number;
  readonly position: number;
}

/** Σ terms = value. */
export interface Equation {
  readonly text: string;
  readonly terms: Term[];
  readonly value: number;
}

interface LinearForm {
  readonly terms: Term[];
  readonly constant: number;
}

interface Token {
  readonly kind: "number" | "name" | "symbol" | "end";
  readonly text: string;
  readonly position: number;
}

/** A star between a name and "=" cannot be a product, so it belongs to the name, as a pattern. */
const TOKEN =
  /(?<number>(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)|(?<name>[\p{L}_][\p{L}\p{M}\p{N}_.]*(?:\*(?=\s*=))?)|(?<quoted>`[^`]*`|"[^"]*"|'[^']*')|(?<symbol>==?|[-−+*/()])/uy;
const MAX_DEPTH = 50;

/** An error that shows the text with a caret under the place. */
export function hypothesisError(
  text: string,
  position: number,
  problem: string,
  code = "invalidHypothesis",
): InputError {
  const shown = text.replace(/\p{Cc}/gu, " ");
  return new InputError(code, `\`hypothesis\` ${problem}\n  ${shown}\n  ${" ".repeat(position)}^`, "hypothesis");
}

function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  for (let position = 0; position < text.length; ) {
    if (/\s/.test(text[position])) {
      position++;
      continue;
    }
    TOKEN.lastIndex = position;
    const { number, name, quoted, symbol } = TOKEN.exec(text)?.groups ?? {};
    const whole = number ?? name ?? quoted ?? symbol;
    if (whole === undefined) {
      const advice = "Use numbers, names, + - * / ( ) and =, and put a name with other characters in backticks.";
      throw hypothesisError(text, position, `cannot be read at character ${position + 1}. ${advice}`);
    }
    if (symbol) tokens.push({ kind: "symbol", text: symbol[0].replace("−", "-"), position });
    else tokens.push({ kind: number ? "number" : "name", text: quoted ? quoted.slice(1, -1) : whole, position });
    position += whole.length;
  }
  return [...tokens, { kind: "end", text: "", position: text.length }];
}

function scaled({ terms, constant }: LinearForm, factor: number): LinearForm {
  return { terms: terms.map((term) => ({ ...term, weight: factor * term.weight })), constant: factor * constant };
}

function added(left: LinearForm, right: LinearForm, sign: number): LinearForm {
  return { terms: [...left.terms, ...scaled(right, sign).terms], constant: left.constant + sign * right.constant };
}

/** Recursive descent over sums, products and brackets. */
class Parser {
  private readonly tokens: Token[];
  private at = 0;

  constructor(private readonly text: string) {
    this.tokens = tokenize(text);
  }

  equations(): Equation[] {
    const sides = [this.sum(0)];
    while (this.take("=")) sides.push(this.sum(0));
    if (sides.length === 1 || this.tokens[this.at].kind !== "end")
      throw this.expected(sides.length === 1 ? '"=" or an operator' : "an operator");
    // A chain that ends in a number, such as a = b = 0, reads best as each side against that number.
    const last = sides[sides.length - 1];
    return sides.slice(0, -1).map((side, i): Equation => {
      const { terms, constant } = added(side, last.terms.length === 0 ? last : sides[i + 1], -1);
      if (![constant, ...terms.map(({ weight }) => weight)].every(Number.isFinite)) {
        throw hypothesisError(this.text, 0, "divides by zero, or holds a number that is too large.");
      }
      if (terms.length === 0) throw hypothesisError(this.text, 0, "names no column.");
      return { text: this.text, terms, value: 0 - constant };
    });
  }

  private take(symbol: string): boolean {
    const { kind, text } = this.tokens[this.at];
    if (kind !== "symbol" || text !== symbol) return false;
    this.at++;
    return true;
  }

  private expected(what: string): InputError {
    const { position, kind } = this.tokens[this.at];
    return hypothesisError(
      this.text,
      position,
      `needs ${what} ${kind === "end" ? "at its end" : `at character ${position + 1}`}.`,
    );
  }

  private sum(depth: number): LinearForm {
    let total = this.product(depth);
    for (;;) {
      if (this.take("+")) total = added(total, this.product(depth), 1);
      else if (this.take("-")) total = added(total, this.product(depth), -1);
      else return total;
    }
  }

  private product(depth: number): LinearForm {
    let total = this.factor(depth);
    for (;;) {
      const { position, kind, text } = this.tokens[this.at];
      const implied = this.tokens[this.at - 1].kind === "number" && (kind === "name" || text === "(");
      const divides = !implied && this.take("/");
      if (!(implied || divides || this.take("*"))) return total;
      const next = this.factor(depth);
      if (next.terms.length > 0 && (divides || total.terms.length > 0)) {
        throw hypothesisError(
          this.text,
          position,
          `is not linear at character ${position + 1}: a column can only be multiplied or divided by a number.`,
        );
      }
      total =
        next.terms.length > 0
          ? scaled(next, total.constant)
          : scaled(total, divides ? 1 / next.constant : next.constant);
    }
  }

  private factor(depth: number): LinearForm {
    const { kind, text, position } = this.tokens[this.at];
    if (depth > MAX_DEPTH) throw hypothesisError(this.text, position, "is nested too deeply.");
    if (this.take("-")) return scaled(this.factor(depth + 1), -1);
    if (this.take("+")) return this.factor(depth + 1);
    if (this.take("(")) {
      const inner = this.sum(depth + 1);
      if (!this.take(")")) throw this.expected('")"');
      return inner;
    }
    if (kind !== "number" && kind !== "name") throw this.expected("a column or a number");
    this.at++;
    return kind === "number"
      ? { terms: [], constant: Number(text) }
      : { terms: [{ name: text, weight: 1, position }], constant: 0 };
  }
}

/** Reads linear equations such as "2 * (a - b) = c + 1" or "a = b = 0". The text is never evaluated. */
export function parseHypothesis(text: string): Equation[] {
  return new Parser(text).equations();
}
