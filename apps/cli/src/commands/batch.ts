import { type Engine, type Job, queue, runBatchToFile, threads } from "@selinf/batch";
import {
  type Flag,
  flagsOf,
  inFlagTerms,
  loadMethod,
  methodFlags,
  parseSection,
  refuseUnreadFields,
  shapesOf,
} from "@selinf/common";
import {
  createContext,
  createMethod,
  InputError,
  type MethodDeclaration,
  type OptionSchema,
  resolveOptions,
  type Warning,
} from "@selinf/core";
import { toResponses } from "@selinf/tables";
import { parseArguments, speakingInFlags } from "../arguments.js";
import { checkOutputs, readFile } from "../files.js";
import { inputOptions, readInput } from "../input.js";
import type { Plugins } from "../plugins.js";
import { progressBar, say } from "../terminal.js";
import { type EngineFlags, engineOptions, moduleOf } from "./engine-flags.js";

interface BatchFlags extends EngineFlags {
  responses: string[];
  output: string;
}

const batchOptions: OptionSchema = {
  responses: { type: "labels", required: true, description: 'The response columns; * matches any text, as in "gene*"' },
  output: { type: "text", required: true, description: "The JSON Lines file to write, or to resume" },
  ...inputOptions,
  ...engineOptions,
};

const DESCRIPTION =
  "Analyses many responses on one design, and writes one line of JSON for each. Run it again to resume.";

/** The method's own flags, less those that name a single response. */
export function batchFlags(declaration?: MethodDeclaration): Flag[] {
  const own = flagsOf(batchOptions, "output");
  if (!declaration) return own;
  return methodFlags({ ...declaration, data: "regression", rawInput: undefined }, own).filter(
    ({ name }) => name !== "response",
  );
}

function engineOf({ queue: url, queueName, threads: count }: EngineFlags, plugin: string): Engine {
  if (url !== undefined && count !== undefined) {
    throw new InputError("invalidOption", "With --queue the workers do the work: give --threads to selinf worker.");
  }
  if (url !== undefined) return queue({ url, name: queueName, onNotice: say });
  if (queueName !== undefined) throw new InputError("invalidOption", "--queue-name needs --queue.");
  return threads({ plugins: [plugin], threads: count });
}

/** `selinf batch <method> <file>`. Returns 1 if any job failed. */
export async function batchCommand([id, ...argv]: string[], plugins: Plugins): Promise<number> {
  if (id === undefined || id.startsWith("-")) {
    if (id !== undefined && !["-h", "--help"].includes(id)) {
      throw new InputError("noMethod", 'Name the method first, as in: selinf batch lasso data.csv --responses "gene*"');
    }
    const footer = "The method's own flags apply too: see selinf batch <method> --help.";
    parseArguments({ name: "batch <method>", description: DESCRIPTION, operand: "[file]", footer }, batchFlags(), [
      "--help",
    ]);
  }
  const { entry, declaration } = await loadMethod(plugins.entries, id);
  if (!shapesOf(declaration).includes("regression")) {
    throw new InputError(
      "noResponses",
      `selinf batch runs regressions, and ${id} is not one. Use the package @selinf/batch for it.`,
    );
  }
  const flags = batchFlags(declaration);
  const { operand, texts } = parseArguments(
    { name: `batch ${id}`, description: DESCRIPTION, operand: "[file]" },
    flags,
    argv,
  );
  return speakingInFlags(flags, async () => {
    const own = resolveOptions(batchOptions, await parseSection(flags, "output", texts)) as unknown as BatchFlags;
    refuseUnreadFields(declaration, flags, texts);
    const engine = engineOf(own, moduleOf(entry, plugins));
    checkOutputs([own.output], [operand ?? "-"]);
    const { table } = await readInput(operand, flags, texts);
    const notes: Warning[] = [];
    const sources = { names: table.names, readFile, warnings: notes };
    const options = await parseSection(flags, "options", texts, sources);
    const run = await parseSection(flags, "infer", texts);
    // A mistake in the options is refused once, not recorded for every job.
    createMethod(declaration, options);
    createContext(run);
    const roles = await parseSection(flags, "columns", texts, sources);
    const { design, responses, warnings, rowNumbers } = toResponses(table, own.responses.map(String), roles);
    notes.unshift(...warnings);
    for (const { message } of notes) say(`note: ${inFlagTerms(message, flags)}`);
    const jobs = responses.map(
      ({ name, y, error }): Job => ({ id: name, method: id, options, data: { y }, warnings: notes, error, ...run }),
    );
    const bar = progressBar();
    const batch = { shared: design, jobs, rowNumbers };
    const { resumed, failed } = await runBatchToFile(batch, engine, own.output, { onProgress: bar.update }).finally(
      bar.clear,
    );
    const remarks = [
      resumed > 0 && `${resumed} from an earlier run`,
      failed > 0 && `${failed} with an error in place of a result`,
    ];
    say(
      `${[`${own.output} holds ${jobs.length} response${jobs.length === 1 ? "" : "s"}`, ...remarks].filter(Boolean).join(", ")}.`,
    );
    return failed > 0 ? 1 : 0;
  });
}
