import { InputError } from "@selinf/core";

export const WINDOW_ADVICE =
  "It is the number of observations compared on each side of a changepoint. Choose it before looking at the results, " +
  "and below the spacing of the changes that you expect: 10 to 50 is usual. A larger one finds smaller changes but places them less precisely.";

export function checkWindow(window: number, n: number): void {
  if (2 * window <= n) return;
  const message = `A \`window\` of ${window} needs ${2 * window} observations, but the series has ${n}. Use at most ${Math.floor(n / 2)}.`;
  throw new InputError("outOfRange", message, "window");
}
