import { printable } from "@selinf/core";
import { button, element } from "../dom.js";
import type { Field } from "../protocol.js";

/** Past this many columns, a list to pick from is slower than typing a pattern. */
const MAX_CHECKBOXES = 60;
const MAX_OPTIONS = 2000;

/** What a control shows, and where its changes go. */
export interface Binding {
  id: string;
  texts: string[];
  names: string[];
  /** No texts means that the option is left out. */
  set(texts: string[], file?: File): void;
}

function placeholderOf({ fallback }: Field): string {
  return fallback && fallback.length <= 30 ? fallback : "";
}

function select(field: Field, choices: readonly string[], { id, texts, set }: Binding): HTMLElement {
  const blank = element(
    "option",
    { value: "" },
    field.fallback ? `default${placeholderOf(field) && `: ${field.fallback}`}` : "—",
  );
  const options = choices.map((value) => element("option", { value, selected: value === texts[0] }, printable(value)));
  const control = element("select", { id }, blank, ...options);
  control.addEventListener("change", () => set(control.value === "" ? [] : [control.value]));
  return control;
}

function checkboxes({ id, texts, names, set }: Binding): HTMLElement | undefined {
  const chosen = texts.flatMap((text) => (names.includes(text) ? [text] : text.split(",")));
  if (names.length > MAX_CHECKBOXES || !chosen.every((name) => names.includes(name))) return undefined;
  const boxes = names.map((name) => element("input", { type: "checkbox", checked: chosen.includes(name) }));
  const labels = boxes.map((box, i) => element("label", {}, box, printable(names[i])));
  const group = element("div", { id, class: "chips", role: "group", "aria-labelledby": `${id}-label` }, ...labels);
  group.addEventListener("change", () => set(names.filter((_, i) => boxes[i].checked)));
  return group;
}

function filePicker({ id, texts, set }: Binding): HTMLElement {
  const control = element("input", { id, type: "file" });
  const remove = button(`Remove ${texts[0] ?? ""}`, (): void => {
    control.value = "";
    control.dispatchEvent(new Event("change"));
  });
  remove.hidden = texts.length === 0;
  control.addEventListener("change", (): void => {
    const file = control.files?.[0];
    [remove.hidden, remove.textContent] = [!file, "Remove"];
    set(file ? [file.name] : [], file);
  });
  return element("div", {}, control, remove);
}

function textArea(field: Field, { id, texts, set }: Binding): HTMLElement {
  const isJson = field.types.includes("object");
  const control = element(
    "textarea",
    { id, rows: isJson ? "5" : "2", placeholder: isJson ? "JSON" : "one per line" },
    texts.join("\n"),
  );
  control.addEventListener("change", (): void => {
    set((isJson ? [control.value] : control.value.split("\n")).map((text) => text.trim()).filter(Boolean));
  });
  return control;
}

function textBox(field: Field, { id, texts, set }: Binding): HTMLElement {
  const list =
    field.choices &&
    element("datalist", { id: `${id}-words` }, ...field.choices.map((value) => element("option", { value })));
  const attributes = { id, type: "text", value: texts.join(","), placeholder: placeholderOf(field), list: list?.id };
  const control = element("input", { ...attributes, autocomplete: "off", spellcheck: "false" });
  control.addEventListener("change", () => set(control.value.trim() === "" ? [] : [control.value.trim()]));
  return element("div", {}, control, list);
}

/** The control that suits an option's declared forms. */
export function controlFor(field: Field, binding: Binding): HTMLElement {
  const { types } = field;
  const only = types.length === 1 ? types[0] : undefined;
  if (only === "boolean") return select(field, ["true", "false"], binding);
  if (only === "choice") return select(field, field.choices ?? [], binding);
  if (only === "column" && binding.names.length <= MAX_OPTIONS) return select(field, binding.names, binding);
  if (only === "matrix") return filePicker(binding);
  if (!field.choices && types.some((type) => ["texts", "columnSets", "object"].includes(type)))
    return textArea(field, binding);
  return (only === "columns" && checkboxes(binding)) || textBox(field, binding);
}
