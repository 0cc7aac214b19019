import type { Label } from "@selinf/core";
import { designError } from "../design/check-design.js";

/** The distinct labels of a column, ascending, and each unit's place among them. 1 and "1" are one label. */
export class Levels {
  readonly labels: Label[];
  readonly codes: Int32Array;
  private readonly places: Map<string, number>;
  private readonly noun: string;

  constructor(values: ArrayLike<Label>, noun: string) {
    const distinct = new Map(Array.from(values, (label) => [String(label), label]));
    this.labels = [...distinct.values()].sort((a, b) => Number(a) - Number(b) || (String(a) < String(b) ? -1 : 1));
    this.places = new Map(this.labels.map((label, place) => [String(label), place]));
    this.codes = Int32Array.from(values as ArrayLike<number>, (label) => this.find(label));
    this.noun = noun;
  }

  get areNumbers(): boolean {
    return this.labels.every((label) => !Number.isNaN(Number(label)));
  }

  /** −1 for a label that no unit has. */
  find(label: Label): number {
    return this.places.get(String(label)) ?? -1;
  }

  codeOf(label: Label): number {
    const code = this.find(label);
    if (code >= 0) return code;
    throw designError(`The design names the ${this.noun} "${label}", but the data have only ${this.listed()}.`);
  }

  of(unit: number): Label {
    return this.labels[this.codes[unit]];
  }

  listed(): string {
    return (
      this.labels
        .slice(0, 20)
        .map((label) => `"${label}"`)
        .join(", ") + (this.labels.length > 20 ? ", …" : "")
    );
  }
}

/** The items, gathered by a key, in order of first appearance. */
export function gather(items: readonly number[], keyOf: (item: number) => string | number): number[][] {
  const lists = new Map<string | number, number[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!lists.get(key)?.push(item)) lists.set(key, [item]);
  }
  return [...lists.values()];
}
