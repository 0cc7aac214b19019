// An option is written in its type, its doc comment, its schema and its method's page. These must stay in step.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { describe, expect, it } from "vitest";
import { findPlugins } from "./support/declarations.js";
import { root } from "./support/markdown.js";

const plugins = await findPlugins();
const entryOf = (folder: string) => join(root, "packages", folder, "src/index.ts");
const { config } = ts.readConfigFile(join(root, "tsconfig.json"), ts.sys.readFile);
const program = ts.createProgram(
  plugins.map(({ folder }) => entryOf(folder)),
  ts.parseJsonConfigFileContent(config, ts.sys, root).options,
);
const checker = program.getTypeChecker();

const membersOf = (symbol) => checker.getPropertiesOfType(checker.getNonNullableType(checker.getTypeOfSymbol(symbol)));

function optionsParameter(folder: string, factory: string) {
  const entry = checker.getSymbolAtLocation(program.getSourceFile(entryOf(folder)));
  const exported = checker.getExportsOfModule(entry).find(({ name }) => name === factory);
  return checker.getTypeOfSymbol(exported).getCallSignatures()[0].parameters[0];
}

/** Each option of the schema or the type, nested ones too, with what both say of it. */
function pair(schema, parameter, prefix = "") {
  const members = membersOf(parameter);
  return [...new Set([...Object.keys(schema), ...members.map(({ name }) => name)])].flatMap((key) => {
    const [spec, member] = [schema[key], members.find(({ name }) => name === key)];
    const comment = ts.displayPartsToString(member?.getDocumentationComment(checker)).replace(/\s+/g, " ");
    const deprecation = member?.getJsDocTags().find(({ name }) => name === "deprecated");
    const stated = /Default: (.*)/.exec(comment)?.[1].replace(/[`"]|(?<=\d),(?=\d{3})/g, "");
    const own = { path: prefix + key, key, spec, member, comment, stated, deprecation };
    return [own, ...(spec?.options && member ? pair(spec.options, member, `${prefix + key}.`) : [])];
  });
}

const asValue = (text: string) => (Number.isNaN(Number(text)) ? text : String(Number(text)));
const isValue = (text: string, spec) => /^([\d.e-]+|true|false)$/.test(text) || Boolean(spec.choices?.includes(text));
const pageOf = (name: string) => readFileSync(join(root, "docs/methods", `${name}.md`), "utf8");

describe.each(plugins.flatMap(({ folder, methods }) => methods.map((method) => [method.id, folder, method])))(
  "%s",
  (id, folder, declaration) => {
    const factory = id.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
    const all = pair(declaration.options, optionsParameter(folder, factory));
    const current = all.filter(({ spec }) => spec && !spec.renamedTo);
    const expectNone = (options) => expect(options.map(({ path, stated }) => `${path}: ${stated}`)).toEqual([]);

    it("has the same options in its type and its schema", () => {
      expect(all.length).toBeGreaterThan(2);
      expectNone(all.filter(({ spec, member }) => !spec || !member));
    });

    it("has a doc comment on each option that gives its default, or says that it is needed", () => {
      expectNone(current.filter(({ comment, stated }) => !stated && !/requires it|Required|need it/.test(comment)));
    });

    it("states the schema's default in the doc comment", () => {
      const first = (stated = "") => asValue(stated.split(/[,;]|\.(?: |$)/)[0]);
      expectNone(current.filter(({ spec, stated }) => "default" in spec && first(stated) !== String(spec.default)));
      expectNone(current.filter(({ spec, stated }) => spec.defaultDescription && !stated));
    });

    it("holds a default as data wherever it is a value", () => {
      const inWords = current.filter(({ spec }) => !("default" in spec));
      expectNone(inWords.filter(({ spec }) => isValue(spec.defaultDescription ?? "", spec)));
      expectNone(inWords.filter(({ spec, stated = "" }) => isValue(stated.replace(/\.$/, ""), spec)));
    });

    it("marks former names as deprecated, and keeps them off its page", () => {
      for (const { key, spec, deprecation } of all) {
        const advice = deprecation && ts.displayPartsToString(deprecation.text);
        expect(advice).toBe(spec.renamedTo && `Use \`${spec.renamedTo}\`.`);
        if (spec.renamedTo) expect(pageOf(id)).not.toContain(`\`${key}\``);
      }
    });

    it("mentions each option on its page", () => {
      const code = pageOf(id)
        .match(/```.*?```|`[^`]+`/gs)
        .join(" ");
      expectNone(current.filter(({ key }) => !new RegExp(`\\b${key}\\b`).test(code)));
    });
  },
);
