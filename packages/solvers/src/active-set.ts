import { Cholesky, ConvergenceError } from "@selinf/numerics";

/**
 * The nonzero part of a lasso fit, with the Cholesky factor of its block of H = G + ridge × I. Members are positions in
 * the solver's working set.
 */
export class ActiveSet {
  readonly members: number[] = [];
  /** ±1, or 0 for an unpenalised member, whose sign is free. */
  readonly signs: number[] = [];
  readonly values: number[] = [];
  readonly factor: Cholesky = new Cholesky(32);

  /** Adds a member, given its column of H over the working set. False if it depends on the present ones. */
  add(member: number, hessianColumn: ArrayLike<number>, sign: number, value: number): boolean {
    if (
      !this.factor.append(
        this.members.map((other) => hessianColumn[other]),
        hessianColumn[member],
      )
    )
      return false;
    this.members.push(member);
    this.signs.push(sign);
    this.values.push(value);
    return true;
  }

  drop(position: number): void {
    for (const list of [this.members, this.signs, this.values]) list.splice(position, 1);
    this.factor.remove(position);
  }

  /**
   * Moves towards the minimum for the present members and signs, dropping each member that reaches zero on the way.
   * `rightSide` gives u − penalty × sign. The objective never rises.
   */
  settle(rightSide: (member: number, sign: number) => number): void {
    const { members, signs, values } = this;
    for (;;) {
      const direction = this.factor.solve(members.map((member, i) => rightSide(member, signs[i])));
      for (let i = 0; i < values.length; i++) direction[i] -= values[i];
      if (this.advance(direction, 1) === undefined) return;
    }
  }

  /**
   * Brings in a column that depends on the members: trading it against them leaves the fit alone and lowers the
   * penalty, until one of them reaches zero.
   */
  exchange(member: number, hessianColumn: ArrayLike<number>, sign: number, penalized: boolean): void {
    const direction = this.factor.solve(this.members.map((other) => -sign * hessianColumn[other]));
    const step = this.advance(direction, Infinity);
    if (step === undefined || !this.add(member, hessianColumn, penalized ? sign : 0, sign * step)) {
      throw new ConvergenceError(
        "The lasso has no stable solution at this penalty: its columns are too nearly collinear. Raise `lambda`.",
      );
    }
  }

  /** Steps along a direction, up to `limit`. If a member reaches zero first, drops it and returns the step. */
  private advance(direction: Float64Array, limit: number): number | undefined {
    const { signs, values } = this;
    let step = limit;
    let blocking = -1;
    for (let i = 0; i < values.length; i++) {
      if (signs[i] * direction[i] >= 0) continue;
      const reach = Math.max(-values[i] / direction[i], 0);
      if (reach <= step) [step, blocking] = [reach, i];
    }
    if (step === Infinity) return undefined;
    for (let i = 0; i < values.length; i++) values[i] += step * direction[i];
    if (blocking < 0) return undefined;
    this.drop(blocking);
    return step;
  }
}
