import { infer, leastSquaresTarget, lineSearch, selective, traced } from "@selinf/core";
import { createRandom } from "@selinf/numerics";
import { gaussianDesign, linearResponse } from "@selinf/testkit";
import { type Benchmark, type Workload, workload } from "../benchmark.js";

export const benchmarks: Benchmark[] = [
  {
    name: "screening",
    description: "traced top-10 screening with intervals, n = 200, p = 1000",
    targetMs: 1000,
    setup(): Workload {
      const random = createRandom(1);
      const x = gaussianDesign(random, { rows: 200, columns: 1000 });
      const { y } = linearResponse(random, x, [0.5, -0.5, 0.4, 0.4, -0.3]);
      const screen = traced("screening", (response, data) =>
        response.cross(data.x, { standardize: true }).abs().top(10),
      );
      const method = selective(screen, lineSearch(screen, { target: leastSquaresTarget(), sigma: 1 }));
      return workload(() => infer({ x, y }, method));
    },
  },
];
