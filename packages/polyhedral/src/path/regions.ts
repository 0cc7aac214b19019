import { type Interval, intersect, unionOf } from "@selinf/numerics";
import { type Design, type PreparedResponse, usedCount } from "@selinf/solvers";
import { LineRows, type LineScale } from "../line-rows.js";
import type { Direction } from "../lines.js";
import type { Span } from "../span.js";
import type { Path } from "./follow.js";
import { afterEntry, type PathAction } from "./state.js";
import { keepEnded, keepInactiveSigns, keepStep, type MovingState, type RowSetting } from "./step-rows.js";

/** A state that the path reaches for the offsets in `pieces`. */
interface Branch extends MovingState {
  readonly pieces: Interval[];
}

/** Where along a line a path takes the observed steps, or steps that are equivalent to them. */
export class PathRegions {
  private readonly path: Path;
  private readonly setting: RowSetting;
  private readonly spread: number;
  private readonly candidates: number;

  constructor(design: Design, response: PreparedResponse, path: Path) {
    const entered = new Set(path.steps.map((step) => step.column));
    const rivals = new Int32Array(design.p);
    rivals.set([...entered]);
    for (let j = 0, at = entered.size; j < design.p; j++) if (!entered.has(j)) rivals[at++] = j;
    this.path = path;
    this.setting = { plan: path.plan, norms: design.gram.diagonal.map(Math.sqrt), rivals };
    this.spread = response.spread;
    this.candidates = usedCount(design);
  }

  /** Given the first `count` steps with their signs; with `ended`, also that the path has no further step. */
  givenSigns({ cross, size }: Direction, count: number, { inactive = false, ended = false } = {}): Span {
    const { steps, states } = this.path;
    const rows = new LineRows({ size, spread: this.spread });
    let drift = states[0].projection.remainder(cross);
    for (let l = 0; l < count; l++) {
      const moving = { state: states[l], drift };
      keepStep(moving, steps[l], this.setting, rows);
      if (inactive && l > 0) keepInactiveSigns(moving, this.setting, rows);
      const { projection } = states[l + 1];
      drift = steps[l].sign === 0 ? projection.remainder(cross) : projection.advance(drift);
    }
    if (ended) keepEnded({ state: states[count], drift }, this.setting, rows);
    return rows;
  }

  /**
   * The pieces given the columns of the first `count` steps, in their order or in any. Each level tries every
   * permitted step from every state reached; its branches cover disjoint parts of the line, so they stay few.
   */
  givenColumns({ cross, size }: Direction, count: number, ordered: boolean, onLevel: () => void): Interval[] {
    const { steps, states } = this.path;
    const scale = { size, spread: this.spread };
    const columns = steps.slice(0, count).map((step) => step.column);
    const line: Interval[] = [[-Infinity, Infinity]];
    if (!ordered && states[count].projection.columns.length === this.candidates) return line;
    let branches: Branch[] = [{ state: states[0], drift: states[0].projection.remainder(cross), pieces: line }];
    for (let l = 0; l < count; l++) {
      onLevel();
      const reached = new Map<string, Branch>();
      for (const branch of branches) {
        for (const column of ordered ? [columns[l]] : columns) {
          if (branch.state.projection.lengths[column] === 0) continue;
          for (const sign of [1, -1]) this.extend(branch, { ...steps[l], column, sign }, scale, reached);
        }
      }
      branches = [...reached.values()];
    }
    return branches.flatMap((branch) => branch.pieces);
  }

  /** The rest of a path depends only on the set of members and, except in forward stepwise, their signs. */
  private keyOf({ state }: Branch, { column, sign }: PathAction): string {
    const signs = [...state.signs, sign];
    const signed = this.path.plan.kind !== "forwardStepwise";
    const members = [...state.projection.columns, column].map((j, m) => (signed && signs[m] < 0 ? ~j : j));
    return Int32Array.from(members).sort().join();
  }

  private extend(branch: Branch, action: PathAction, scale: LineScale, reached: Map<string, Branch>): void {
    const rows = new LineRows(scale, branch.pieces[0][0], branch.pieces[branch.pieces.length - 1][1]);
    keepStep(branch, action, this.setting, rows);
    const pieces = intersect(branch.pieces, rows.toSet());
    if (pieces.length === 0) return;
    const key = this.keyOf(branch, action);
    const known = reached.get(key);
    if (known) {
      reached.set(key, { ...known, pieces: unionOf([...known.pieces, ...pieces]) });
      return;
    }
    const state = afterEntry(branch.state, action);
    reached.set(key, { state, drift: state.projection.advance(branch.drift), pieces });
  }
}
