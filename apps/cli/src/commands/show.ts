import { decodeText } from "@selinf/common";
import { resultFromJson } from "@selinf/core";
import { parseArguments, speakingInFlags } from "../arguments.js";
import { readFile } from "../files.js";
import { deliver, destinationOf, outputFlags } from "../output.js";

/** `selinf show result.json`. */
export async function showCommand(argv: string[]): Promise<void> {
  const usage = {
    name: "show",
    description: "Prints, plots or reports a result that was stored as JSON.",
    operand: "<file>",
  };
  const { operand: file = "-", texts } = parseArguments(usage, outputFlags, argv);
  await speakingInFlags(outputFlags, async () => {
    const destination = await destinationOf(texts, [file]);
    await deliver(resultFromJson(decodeText(await readFile(file), file)), destination);
  });
}
