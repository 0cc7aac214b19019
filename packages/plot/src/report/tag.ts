import { escapeMarkup } from "../markup.js";
import { legible } from "../style.js";

/** An element that holds a user's text. */
export function tag(name: string, text: string, attributes: string = ""): string {
  return `<${name}${attributes}>${escapeMarkup(legible(text))}</${name}>`;
}
