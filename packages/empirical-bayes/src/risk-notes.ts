/** A line for the summary. A negative risk estimate is common on sound data, so it is no warning. */
export function riskNotes(risk: number | undefined): string[] {
  return risk !== undefined && risk < 0
    ? ["a negative estimate of the error is noise: read it as small, not as 0"]
    : [];
}
