import type { Study, StudyReport } from "./study.js";

export function runEntry(suite: { studies: Study[] }, name: string): StudyReport {
  const study = suite.studies.find((entry) => entry.name === name) as Study;
  return { name, method: study.method, accuracy: study.accuracy, design: study.design, findings: study.run() };
}
