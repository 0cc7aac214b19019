import { it } from "vitest";
import { expectClose } from "../../../../test/support/expect.js";
import { allocate, normalizeColumns, withKernels, withWorkspace } from "../../src/linear/index.js";

it.each(["simd", "plain"])("centres and scales columns with %s kernels", (kind) =>
  withKernels(kind, () =>
    withWorkspace(() => {
      const data = allocate(6);
      data.set([1e9 + 1, 1e9 + 2, 1e9 + 6, 0.1, 0.1, 0.1]);
      const { centers, spreads } = normalizeColumns({ rows: 3, columns: 2, data }, true, true);
      const spread = Math.sqrt(14 / 3);
      expectClose(
        [centers, spreads],
        [
          [1e9 + 3, 0.1],
          [spread, 0],
        ],
        { relative: 1e-15, absolute: 1e-20 },
      );
      expectClose(data.subarray(0, 3), [-2 / spread, -1 / spread, 3 / spread], { relative: 1e-15 });
      data.set([3, 4, 0, 0, 1, 1]);
      expectClose(normalizeColumns({ rows: 6, columns: 1, data }, false, false).spreads, [Math.sqrt(4.5)], {
        relative: 1e-15,
      });
      expectClose(data, [3, 4, 0, 0, 1, 1], {});
    }),
  ),
);
