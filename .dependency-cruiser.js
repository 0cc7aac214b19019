const PLUGINS =
  "polyhedral|quadratic|step-down|sqrt-lasso|debiased|tune|randomization|partial-penalized|variational|empirical-bayes";

/**
 * The source of `packages` may import, of this workspace, only itself and `allowed`.
 * @param {string} packages
 * @param {string} allowed
 * @returns {import("dependency-cruiser").IForbiddenRuleType}
 */
function layer(packages, allowed) {
  return {
    name: `layer-${packages.split("|")[0]}`,
    severity: "error",
    from: { path: `^packages/(${packages})/src/` },
    to: { path: "^(packages|apps)/", pathNot: `^packages/($1/|(${allowed})/src/index\\.ts$)` },
  };
}

/** @type {import("dependency-cruiser").IConfiguration} */
export default {
  forbidden: [
    layer("numerics|datasets", "none"),
    layer("core", "numerics"),
    layer("solvers|testkit|tables|plot|batch", "numerics|core"),
    layer(PLUGINS, "numerics|core|solvers"),
    {
      name: "runs-in-browsers",
      severity: "error",
      from: { path: "^(packages/(?!batch/)[^/]+|apps/(common|demo))/src/" },
      to: { dependencyTypes: ["core"] },
    },
    {
      name: "declares-its-dependencies",
      severity: "error",
      from: { path: "^(packages/[^/]+|apps/cli)/src/" },
      to: { dependencyTypes: ["npm-no-pkg", "npm-unknown"], dependencyTypesNot: ["npm-peer"] },
    },
    { name: "resolves", severity: "error", from: {}, to: { couldNotResolve: true } },
    {
      name: "no-cycles",
      severity: "error",
      from: {},
      to: { circular: true },
    },
  ],
  options: {
    exclude: "^(packages|apps)/[^/]+/(dist|test|assembly|node_modules)/|\\.d\\.ts$",
    doNotFollow: "node_modules",
    tsConfig: { fileName: "tsconfig.json" },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ["exports"], conditionNames: ["import", "node", "default"] },
  },
};
