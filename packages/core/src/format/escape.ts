/** Control characters, line separators and the marks that reorder text. */
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** Text that is safe on a terminal and stays on one line: each control character is spelt out, as in `\x1b`. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character: string): string => {
    const code = character.charCodeAt(0);
    return code < 256 ? `\\x${code.toString(16).padStart(2, "0")}` : `\\u${code.toString(16)}`;
  });
}

export function escapeMarkdown(text: string): string {
  return printable(text)
    .replace(/[\\`*_[\]|~$]/g, "\\$&")
    .replace(/&/g, "&amp;")
    .replace(/</g, "&lt;")
    .replace(/>/g, "&gt;");
}

const LATEX: Record<string, string> = {
  "\\": "\\textbackslash{}",
  "~": "\\textasciitilde{}",
  "^": "\\textasciicircum{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
  // After a line break these two would be read as its arguments.
  "[": "{[}",
  "*": "{*}",
  "−": "$-$",
  "≤": "$\\le$",
  "≥": "$\\ge$",
  "∪": "$\\cup$",
};

export function escapeLatex(text: string): string {
  return printable(text).replace(
    /[\\~^<>|[*−≤≥∪&%$#_{}]/g,
    (character: string): string => LATEX[character] ?? `\\${character}`,
  );
}

/** A spreadsheet runs a cell that starts like a formula; a leading apostrophe keeps it text. */
export function escapeCsv(text: string): string {
  const safe = printable(text).replace(/^\s*[=+\-@]/, "'$&");
  return /[",;]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}
