const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
const TEXT_NODE: number = 3;

export function escapeMarkup(text: string): string {
  return text.replace(/[&<>"]/g, (character) => ENTITIES[character]);
}

/** An SVG element as text that is both XML and HTML. `outerHTML` is not: it leaves < in attributes, and writes &nbsp;. */
export function serialize(node: Node): string {
  if (node.nodeType === TEXT_NODE) return escapeMarkup(node.textContent ?? "");
  const { localName, attributes, childNodes } = node as Element;
  const written = Array.from(attributes, ({ name, value }) => ` ${name}="${escapeMarkup(value)}"`).join("");
  return `<${localName}${written}>${Array.from(childNodes, serialize).join("")}</${localName}>`;
}

/** The given document, else the page's, else a stand-in that is loaded only then. */
export async function someDocument(given: Document | undefined): Promise<Document> {
  const known = given ?? globalThis.document;
  if (known) return known;
  const { parseHTML } = await import("linkedom");
  return parseHTML("<!doctype html><html><body></body></html>").document;
}
