import { Converter, JSX, PageEvent, ReflectionKind } from "typedoc";

/**
 * Names each module after its package and each page after its heading, and links every page back to the demo.
 * @param {import("typedoc").Application} app
 * @returns {void}
 */
export function load(app) {
  app.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
    for (const module of project.getReflectionsByKind(ReflectionKind.Module)) {
      module.name = `@selinf/${module.name.split("/")[0]}`;
    }
    // By default only the root package, which exports nothing, would need comments.
    const packages = project.getReflectionsByKind(ReflectionKind.Module).map(({ name }) => name);
    app.options.setValue("packagesRequiringDocumentation", packages);
    for (const page of project.documents ?? []) {
      const [, title = page.name] = /^# (.+)/.exec(page.content.map(({ text }) => text).join("")) ?? [];
      page.frontmatter.group = page.name.includes("methods/") ? "Methods" : "Guides";
      page.name = title.replaceAll("`", "");
    }
  });
  // A wide table scrolls, so the keyboard must be able to reach it.
  app.renderer.on(PageEvent.END, (page) => {
    page.contents = page.contents?.replace(/<(table|pre)>/g, '<$1 tabindex="0">');
  });
  app.renderer.hooks.on("sidebar.begin", (context) => {
    const href = context.relativeURL("index.html").replace(/index\.html$/, "../index.html");
    return JSX.createElement("a", { href, class: "demo-link" }, "← Try the demo");
  });
}
