import type { Sample } from "../result.js";

/** What a result was computed from, as in "response y; 440 rows used, 2 dropped". What is not known is left unsaid. */
export function describeSample({ rows, response, dropped }: Sample): string {
  const left = dropped === undefined ? "" : `, ${dropped || "none"} dropped`;
  return `${response === undefined ? "" : `response ${response}; `}${rows} row${rows === 1 ? "" : "s"} used${left}`;
}
