import { infer, leastSquaresTarget, lineSearch, selective, TracedVector, traced } from "@selinf/core";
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
  {
    name: "backward",
    description: "traced backward elimination to 5 columns by the residual sum of squares, n = 200, p = 20",
    targetMs: 2000,
    setup(): Workload {
      const random = createRandom(1);
      const x = gaussianDesign(random, { rows: 200, columns: 20 });
      const { y } = linearResponse(random, x, [0.5, -0.5, 0.4, 0.4, -0.3]);
      const backward = traced("backward", (response, data): number[] => {
        const kept = [...Array(data.x.columns).keys()];
        while (kept.length > 5) {
          const fits = kept.map((j) => response.residual(data.x, { columns: kept.filter((k) => k !== j) }));
          kept.splice(TracedVector.from(fits.map((residual) => residual.square().sum())).argmin(), 1);
        }
        return kept;
      });
      const method = selective(backward, lineSearch(backward, { target: leastSquaresTarget(), sigma: 1 }));
      return workload(() => infer({ x, y }, method));
    },
  },
];
