class NotANumber {
  readonly path: (string | number)[] = [];
}

function cleanMember(value: unknown, key: string | number): unknown {
  try {
    return clean(value);
  } catch (error) {
    if (error instanceof NotANumber) error.path.unshift(key);
    throw error;
  }
}

/** Nearly every member is a text, or a number other than −0 and NaN. */
function isPlainAlready(value: unknown): boolean {
  return typeof value === "string" || (typeof value === "number" && (Math.abs(value) > 0 || Object.is(value, 0)));
}

/** Copies only what has to change, since a result can hold a million effects. */
function clean(value: unknown): unknown {
  if (typeof value === "number") {
    if (Number.isNaN(value)) throw new NotANumber();
    return value === 0 ? 0 : value; // JSON has no −0
  }
  if (typeof value === "function") return undefined;
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    const list = value as unknown[];
    let copy = Array.isArray(value) ? list : Array.from(list);
    for (let i = 0; i < list.length; i++) {
      if (isPlainAlready(list[i])) continue;
      const item = cleanMember(list[i], i) ?? null;
      if (Object.is(item, list[i])) continue;
      if (copy === list) copy = list.slice();
      copy[i] = item;
    }
    return copy;
  }
  const record = value as Record<string, unknown>;
  let changed: Map<string, unknown> | undefined;
  for (const key in record) {
    if (isPlainAlready(record[key])) continue;
    const item = cleanMember(record[key], key);
    if (item !== undefined && Object.is(item, record[key])) continue;
    changed ??= new Map(Object.entries(record));
    if (item === undefined) changed.delete(key);
    else changed.set(key, item);
  }
  return changed ? Object.fromEntries(changed) : record;
}

/** A result as data that survive JSON: typed arrays become arrays, and undefined fields go. NaN is an error. */
export function toPlain<Value>(value: Value, method: string): Value {
  try {
    return clean(value) as Value;
  } catch (error) {
    if (!(error instanceof NotANumber)) throw error;
    throw new Error(`The method "${method}" computed NaN at ${error.path.join(".")}. This is a fault in the method.`);
  }
}
