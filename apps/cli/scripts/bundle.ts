// Builds the launcher, and the command with its packages as one script, whose bytecode V8 can store and load in one piece.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type BuildOptions, build, type Metafile, type Plugin } from "esbuild";
import { inlinedExamples } from "./examples.js";

/** What only some runs need. Each is a dependency of the command, and is loaded from where it is installed. */
const LEFT_OUT: RegExp =
  /^(@selinf\/(plot|batch)|import-meta-resolve|fflate|read-excel-file\/.*|hyparquet.*|@uwdata\/flechette)$/;

const leaveOut: Plugin = {
  name: "leave-out",
  setup(hooks): void {
    hooks.onResolve({ filter: LEFT_OUT }, ({ path, kind }) =>
      kind === "dynamic-import" ? { path, namespace: "installed" } : { path, external: true },
    );
    // `import()` of a module that exports `then` gives what that resolves to.
    hooks.onLoad({ filter: /./, namespace: "installed" }, ({ path }) => ({
      contents: `export const then = (resolve, reject) => importInstalled(${JSON.stringify(path)}).then(resolve, reject);`,
    }));
    // Commander loads this, and with it all of Node's networking, for subcommands that are programs. We have none.
    hooks.onResolve({ filter: /^node:child_process$/ }, ({ path, importer }) =>
      /[\\/]commander[\\/]/.test(importer) ? { path, namespace: "unused" } : undefined,
    );
    hooks.onLoad({ filter: /./, namespace: "unused" }, () => ({ contents: "" }));
  },
};

/** The licences of the other people's packages that a build took in. */
function licencesIn({ inputs }: Metafile): string {
  const folders = Object.keys(inputs).flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  const notices = [...new Set(folders)].map((folder) => {
    const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    if (!file) throw new Error(`${folder} has no licence to pass on.`);
    return `${folder.replace(/.*node_modules\//, "")}\n\n${readFileSync(join(folder, file), "utf8")}`;
  });
  return notices.join("\n\n");
}

const shared = {
  bundle: true,
  format: "cjs",
  platform: "node",
  target: "node20",
  logLevel: "error",
} satisfies BuildOptions;

const { outputFiles, metafile } = await build({
  ...shared,
  entryPoints: ["src/run.ts"],
  define: { ...inlinedExamples, "import.meta.url": "bundlePath" },
  plugins: [leaveOut],
  banner: { js: '(function (module, require, bundlePath, importInstalled) { "use strict";' },
  footer: { js: "})" },
  // Names are kept and lines are short, so that a stack trace can be read.
  minifyWhitespace: true,
  lineLimit: 200,
  legalComments: "none",
  metafile: true,
  write: false,
});
// The launcher reads Latin-1, which needs no decoding. esbuild escapes other characters, except in regular expressions.
const text = outputFiles[0].text.replace(
  /[\u0080-\uffff]/g,
  (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
);
writeFileSync("dist/bundle.cjs", `// ${createHash("sha256").update(text).digest("hex").slice(0, 28)}\n${text}`);
writeFileSync("dist/bundle.LICENSES.txt", licencesIn(metafile));

await build({ ...shared, entryPoints: ["src/launch.ts"], outfile: "dist/launch.cjs", external: ["./run.js"] });
