import type { Warning } from "@selinf/core";

export function riskWarnings(risk: number | undefined): Warning[] {
  const message = "The estimated squared error is negative. The estimate is noisy, so read this as small, not as 0.";
  return risk !== undefined && risk < 0 ? [{ code: "negativeRisk", message }] : [];
}
