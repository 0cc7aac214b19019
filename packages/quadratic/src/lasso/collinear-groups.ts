import { InputError } from "@selinf/core";
import { listColumns } from "@selinf/solvers";
import { groupNames } from "../group-tests.js";
import type { GroupedDesign } from "../grouped-design.js";
import { Model } from "../model.js";

/** The error for selected groups that are not independent. `design` has no collinearity within a group. */
export function collinearGroupsError(design: GroupedDesign, selected: readonly number[]): InputError {
  const { n, intercept, groups } = design;
  const count = selected.reduce((total, g) => total + groups[g].size, 0);
  if (count > n - Number(intercept)) {
    const message = `The ${selected.length} selected groups are collinear with each other (${count} columns in ${n} rows), so they cannot be tested. Use a larger \`lambda\`.`;
    return new InputError("collinearGroups", message, "lambda");
  }
  const model = new Model(design, selected);
  const own = selected.map((_, position) => model.tested(position, selected.length).df);
  const overlapping = selected.filter((g, position) => own[position] < groups[g].size);
  const involved = overlapping.length > 0 ? overlapping : selected;
  const determined = selected.findLast((_, position) => own[position] === 0);
  const list = (indices: readonly number[]): string => listColumns({ names: groupNames(design) }, indices);
  const [dependence, culprit] =
    determined === undefined
      ? [`The groups ${list(involved)} are collinear with each other`, "one"]
      : [
          `The group ${list([determined])} is determined by ${list(involved.filter((g) => g !== determined))}`,
          list([determined]),
        ];
  const message = `${dependence}, and the group lasso selected them together, so they cannot be tested. Leave out ${culprit}, join them in one group, or use groupStepwise, which allows nested groups.`;
  return new InputError("collinearGroups", message, "x");
}
