/** A check found a fault. Any test runner reports it, since it is only an error. */
export class CheckError extends Error {
  /** Takes what was found. */
  constructor(message: string) {
    super(message);
    this.name = "CheckError";
  }
}

export function ensure(holds: boolean, fault: string): void {
  if (!holds) throw new CheckError(fault);
}
