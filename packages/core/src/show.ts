const LONGEST_QUOTE = 60;

/** A value as an error message shows it. */
export function show(value: unknown): string {
  if (typeof value === "string") {
    return JSON.stringify(value.length > LONGEST_QUOTE ? `${value.slice(0, LONGEST_QUOTE)}…` : value);
  }
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  if (!Array.isArray(value) && !ArrayBuffer.isView(value)) return "an object";
  const list = value as ArrayLike<unknown>;
  const head = Array.from({ length: Math.min(list.length, 4) }, (_, i) =>
    typeof list[i] === "object" && list[i] !== null ? "…" : show(list[i]),
  );
  return `[${head.join(", ")}${list.length > head.length ? ", …" : ""}]`;
}
