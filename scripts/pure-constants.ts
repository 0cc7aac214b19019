import { readFileSync } from "node:fs";
import type { Plugin } from "esbuild";
import ts from "typescript";

/** A value that a bundler drops by itself when it is not used. */
function isPlainValue(node: ts.Expression): boolean {
  if (ts.isAsExpression(node) || ts.isSatisfiesExpression(node)) return isPlainValue(node.expression);
  if (ts.isArrayLiteralExpression(node)) return node.elements.every(isPlainValue);
  if (ts.isObjectLiteralExpression(node))
    return node.properties.every((field) => ts.isPropertyAssignment(field) && isPlainValue(field.initializer));
  const isBoolean = node.kind === ts.SyntaxKind.TrueKeyword || node.kind === ts.SyntaxKind.FalseKeyword;
  return isBoolean || ts.isLiteralExpression(node) || ts.isArrowFunction(node) || ts.isPrefixUnaryExpression(node);
}

/**
 * Marks the values of top-level constants as pure. A package is built into one file, and a bundler keeps any constant
 * there that holds a spread or a call, with all that it refers to; through `plugin`, that is every method.
 */
export const pureConstants: Plugin = {
  name: "pure-constants",
  setup(build): void {
    build.onLoad({ filter: /\.ts$/ }, ({ path }) => {
      let contents = readFileSync(path, "utf8");
      const source = ts.createSourceFile(path, contents, ts.ScriptTarget.Latest);
      const values = source.statements
        .filter(ts.isVariableStatement)
        .flatMap(({ declarationList }) => declarationList.declarations.flatMap(({ initializer }) => initializer ?? []));
      for (const value of values.filter((node) => !isPlainValue(node)).reverse()) {
        const start = value.getStart(source);
        contents = `${contents.slice(0, start)}/* @__PURE__ */ (() => (${contents.slice(start, value.end)}))()${contents.slice(value.end)}`;
      }
      return { contents, loader: "ts" };
    });
  },
};
