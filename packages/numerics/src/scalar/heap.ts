/** A binary heap: a queue that always gives up its first item under some order. */
export class Heap<Item> {
  private readonly items: Item[] = [];
  private readonly precedes: (a: Item, b: Item) => boolean;

  /** Takes the order: whether a must leave before b. */
  constructor(precedes: (a: Item, b: Item) => boolean) {
    this.precedes = precedes;
  }

  /** The first item, left in place. */
  peek(): Item | undefined {
    return this.items[0];
  }

  /** Adds an item. */
  push(item: Item): void {
    const { items } = this;
    let at = items.length;
    for (; at > 0 && this.precedes(item, items[(at - 1) >> 1]); at = (at - 1) >> 1) items[at] = items[(at - 1) >> 1];
    items[at] = item;
  }

  /** Removes and returns the first item. */
  pop(): Item | undefined {
    const { items } = this;
    const first = items[0];
    const last = items.pop() as Item;
    if (items.length === 0) return first;
    let at = 0;
    for (let child = 1; child < items.length; child = 2 * at + 1) {
      if (child + 1 < items.length && this.precedes(items[child + 1], items[child])) child++;
      if (!this.precedes(items[child], last)) break;
      items[at] = items[child];
      at = child;
    }
    items[at] = last;
    return first;
  }
}
