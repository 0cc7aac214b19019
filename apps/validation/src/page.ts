import { cellsOf, table } from "./cells.js";
import type { JudgedStudy } from "./judge.js";
import { methodSummary, missedGateSummary, sourceSummary } from "./summary.js";

const INTRODUCTION = `# Validation

Seeded simulations measure each method's coverage and error rates. A row **misses its level** when it lies more than three
Monte Carlo errors from the nominal level, on the harmful side. Many studies include settings that break a method's
assumptions, or a misuse for comparison; the rows say which.`;

const GATES = `## Gates

\`npm run validate\` writes this page. \`npm run validate -- <suite>/<study>\` reruns one study, and
\`npm run validate -- --stored\` judges the stored figures again without simulating. A measured figure is followed by its
Monte Carlo standard error; one without an error is compared with its level as it stands.

A gate is what the run checks. Each names the source of its target, which is never selinf's own output. Every level of an
exact method is a gate, one-sided where the method promises only a bound.`;

const MISSED = `A missed gate stays, and its row gives the cause if that is known. The run fails on any miss that is not recorded in
\`apps/validation/src/missed-gates.ts\`.`;

function section({ id, accuracy, design, verdicts }: JudgedStudy): string {
  const rows = table(["quantity", "nominal", "measured", "paper", "gate", ""], verdicts.map(cellsOf));
  return `### ${id}\n\nGuarantee: ${accuracy}. ${design}\n\n${rows}`;
}

export function validationPage(studies: JudgedStudy[]): string {
  const byMethod = [...new Set(studies.map(({ method }) => method))]
    .sort()
    .map((method): [string, JudgedStudy[]] => [method, studies.filter((study) => study.method === method)]);
  const parts = [
    INTRODUCTION,
    methodSummary(byMethod),
    GATES,
    sourceSummary(studies),
    MISSED,
    missedGateSummary(studies),
    ...byMethod.flatMap(([method, own]) => [`## ${method}`, ...own.map(section)]),
  ];
  return `${parts.join("\n\n")}\n`;
}
