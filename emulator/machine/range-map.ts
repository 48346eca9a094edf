/** Short pages keep each insertion cheap, however scattered the ranges are. */
const PAGE_SHIFT = 14;
const PAGE_BYTES = 1 << PAGE_SHIFT;
/** Pages lie in arrays of this many, since a strided operand visits one after another. */
const BOOK_SHIFT = 6;
const BOOK_PAGES = 1 << BOOK_SHIFT;

/** `values[i]` holds from `starts[i]` to the next start. Neighbours always differ. */
interface Page<Value> {
  readonly starts: number[];
  readonly values: (Value | undefined)[];
}

type Book<Value> = (Page<Value> | undefined)[];

export interface Range<Value> {
  readonly start: number;
  readonly end: number;
  readonly value: Value;
}

/** Gives a value to each of 2^32 addresses. It costs by the number of ranges, and hardly by their length. */
export class RangeMap<Value> {
  /** While this is off, nothing is given a value. */
  isOn = true;
  private readonly books = new Map<number, Book<Value>>();
  private recentNumber = -1;
  private recentBook: Book<Value> | undefined;

  /** `end` is exclusive, and `undefined` clears. */
  set(start: number, end: number, value: Value | undefined): void {
    for (let at = start; at < end && this.isOn;) {
      const from = at & (PAGE_BYTES - 1);
      const to = Math.min(PAGE_BYTES, from + end - at);
      const page = this.pageAt(at);
      if (value !== undefined) setInPage(page ?? this.addPage(at), from, to, value);
      else if (page && to - from === PAGE_BYTES) this.putPage(at, undefined);
      else if (page) setInPage(page, from, to, value);
      at += to - from;
    }
  }

  /** The first part of `start` to `end` that has one value, which passes the test. */
  find(start: number, end: number, test?: (value: Value) => boolean): Range<Value> | undefined {
    for (let at = start; at < end;) {
      const from = at & (PAGE_BYTES - 1);
      const base = at - from;
      const page = this.pageAt(at);
      at = base + PAGE_BYTES;
      if (!page) continue;
      const { starts, values } = page;
      for (let index = indexAt(starts, from); index < starts.length && base + starts[index] < end; index++) {
        const value = values[index];
        if (value === undefined || (test && !test(value))) continue;
        const stop = index + 1 < starts.length ? base + starts[index + 1] : this.endOf(value, at, end);
        return { start: Math.max(start, base + starts[index]), end: Math.min(end, stop), value };
      }
    }
    return undefined;
  }

  /** The parts of `start` to `end` that have a value, in order. */
  within(start: number, end: number): Range<Value>[] {
    const ranges: Range<Value>[] = [];
    for (let range = this.find(start, end); range; range = this.find(range.end, end)) ranges.push(range);
    return ranges;
  }

  /** The two ranges may overlap. */
  copy(target: number, source: number, sizeBytes: number): void {
    const ranges = this.within(source, source + sizeBytes);
    this.set(target, target + sizeBytes, undefined);
    for (const { start, end, value } of ranges) this.set(start - source + target, end - source + target, value);
  }

  /** How far a value that reaches the end of a page goes on. */
  private endOf(value: Value, pageEnd: number, limit: number): number {
    let at = pageEnd;
    for (; at < limit; at += PAGE_BYTES) {
      const page = this.pageAt(at);
      if (page?.values[0] !== value) break;
      if (page.starts.length > 1) return at + page.starts[1];
    }
    return at;
  }

  private pageAt(address: number): Page<Value> | undefined {
    const number = address >>> (PAGE_SHIFT + BOOK_SHIFT);
    if (number !== this.recentNumber) {
      this.recentNumber = number;
      this.recentBook = this.books.get(number);
    }
    return this.recentBook?.[(address >>> PAGE_SHIFT) & (BOOK_PAGES - 1)];
  }

  private addPage(address: number): Page<Value> {
    const page = { starts: [0], values: [undefined] };
    this.putPage(address, page);
    return page;
  }

  /** Follows `pageAt` of the same address. */
  private putPage(address: number, page: Page<Value> | undefined): void {
    if (!this.recentBook) {
      this.recentBook = new Array<undefined>(BOOK_PAGES).fill(undefined);
      this.books.set(this.recentNumber, this.recentBook);
    }
    this.recentBook[(address >>> PAGE_SHIFT) & (BOOK_PAGES - 1)] = page;
  }
}

/** The index of the last start that is not above `offset`. */
function indexAt(starts: readonly number[], offset: number): number {
  let low = 0;
  let high = starts.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (starts[middle] <= offset) low = middle;
    else high = middle - 1;
  }
  return low;
}

function setInPage<Value>({ starts, values }: Page<Value>, from: number, to: number, value: Value | undefined): void {
  const first = indexAt(starts, from);
  let next = first + 1;
  while (next < starts.length && starts[next] <= to) next++;
  const following = values[next - 1];
  if (next === first + 1 && following === value) return;

  // The starts from `index` up to `next` give way to at most two new ones.
  let index = starts[first] < from ? first + 1 : first;
  const opens = index === 0 || values[index - 1] !== value;
  const closes = to < PAGE_BYTES && following !== value;
  const growth = index + Number(opens) + Number(closes) - next;
  if (growth !== 0) {
    shift(starts, next, growth, 0);
    shift(values, next, growth, undefined);
  }
  if (opens) {
    starts[index] = from;
    values[index++] = value;
  }
  if (closes) {
    starts[index] = to;
    values[index] = following;
  }
}

/** Moves the items from `first` on. `splice` would allocate its result. */
function shift<Item>(items: Item[], first: number, distance: number, filler: Item): void {
  const { length } = items;
  if (distance > 0) {
    for (let count = 0; count < distance; count++) items.push(filler);
    for (let index = length - 1; index >= first; index--) items[index + distance] = items[index];
  } else {
    for (let index = first; index < length; index++) items[index + distance] = items[index];
    for (let count = distance; count < 0; count++) items.pop();
  }
}
