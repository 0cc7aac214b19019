/** @typedef {import("typedoc").CommentDisplayPart} Part */

/**
 * @param {string} markdown
 * @returns {Part}
 */
export function text(markdown) {
  return { kind: "text", text: markdown };
}

/**
 * @param {import("typedoc").Reflection} target
 * @param {string} [label]
 * @returns {Part}
 */
export function link(target, label = target.name) {
  return { kind: "inline-tag", tag: "@link", text: label, target };
}

/**
 * A function's comment belongs to its signature.
 * @param {import("typedoc").DeclarationReflection} reflection
 * @returns {import("typedoc").Comment | undefined}
 */
export function commentOf(reflection) {
  return reflection.signatures?.[0].comment ?? reflection.comment;
}

/**
 * A comment's first sentence on one line, without its citation.
 * @param {import("typedoc").Comment | undefined} comment
 * @returns {string}
 */
export function firstSentence(comment) {
  const whole = (comment?.summary ?? []).map((part) => part.text).join("");
  const line = whole
    .split("\n\n")[0]
    .replace(/\s+/g, " ")
    .replace(/ \([^()]*\b(19|20)\d\d\b[^()]*\)/g, "");
  return /^.*?(?<!\bal)[.?](?= |$)/.exec(line)?.[0] ?? line;
}
