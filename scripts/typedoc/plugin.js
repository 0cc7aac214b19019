import { Converter, JSX, PageEvent, ReflectionKind } from "typedoc";
import { firstPage } from "./first-page.js";
import { groupByTask, sortByTask } from "./group-by-task.js";

/** After TypeDoc has made its groups, which it does at −100. */
const AFTER_GROUPING = -1000;

/**
 * The members of a type that is written inline in a constant, a signature or a constraint. Their owner's comment covers them.
 * @param {import("typedoc").ProjectReflection} project
 * @returns {string[]}
 */
function inlineMembers(project) {
  const owners =
    ReflectionKind.Variable | ReflectionKind.CallSignature | ReflectionKind.TypeParameter | ReflectionKind.TypeAlias;
  /** @type {(reflection: import("typedoc").Reflection) => boolean} */
  const isInline = ({ parent }) =>
    Boolean(
      parent?.kindOf(ReflectionKind.TypeLiteral) &&
        parent.parent &&
        (parent.parent.kindOf(owners) || isInline(parent.parent)),
    );
  return project
    .getReflectionsByKind(ReflectionKind.Property)
    .filter((member) => !member.hasComment() && isInline(member))
    .map((member) => member.getFriendlyFullName());
}

/**
 * Names each module after its package and each page after its heading, orders the API by task, and links every page back to the demo.
 * @param {import("typedoc").Application} app
 * @returns {void}
 */
export function load(app) {
  app.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
    const modules = project.getReflectionsByKind(ReflectionKind.Module);
    for (const module of modules) module.name = `@selinf/${module.name.split("/")[0]}`;
    // By default only the root package, which exports nothing, would need comments.
    app.options.setValue(
      "packagesRequiringDocumentation",
      modules.map(({ name }) => name),
    );
    app.options.setValue("intentionallyNotDocumented", inlineMembers(project));
    const pages = new Map((project.documents ?? []).map((page) => [page.name.replace(/^docs\//, ""), page]));
    for (const [path, page] of pages) {
      const [, title = page.name] = /^# (.+)/.exec(page.content.map(({ text }) => text).join("")) ?? [];
      page.frontmatter.group = path.startsWith("methods/") ? "Methods" : "Guides";
      page.name = path === "README" ? "Overview" : title.replaceAll("`", "");
    }
    const entries = groupByTask(project, pages, (message) => app.logger.warn(message));
    project.readme = firstPage(project, entries, pages);
  });
  app.converter.on(Converter.EVENT_RESOLVE_END, ({ project }) => sortByTask(project), AFTER_GROUPING);
  // A wide table scrolls, so the keyboard must be able to reach it.
  app.renderer.on(PageEvent.END, (page) => {
    page.contents = page.contents?.replace(/<(table|pre)>/g, '<$1 tabindex="0">');
  });
  app.renderer.hooks.on("sidebar.begin", (context) => {
    const href = context.relativeURL("index.html").replace(/index\.html$/, "../index.html");
    return JSX.createElement("a", { href, class: "demo-link" }, "← Try the demo");
  });
}
