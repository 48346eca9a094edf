import type { Token } from './token';

/** From the token at `tokenIndex` on, this `#pragma pack` is in force. */
export interface Packing {
  readonly tokenIndex: number;
  readonly packBytes: number | undefined;
}

export class PackingTracker {
  readonly changes: Packing[] = [];
  private readonly saved: (number | undefined)[] = [];

  /** Obeys `(n)`, `()`, `(push)`, `(push, n)` or `(pop)`. */
  obey(operands: readonly Token[], tokenIndex: number): void {
    const current = this.changes.at(-1)?.packBytes;
    const action = operands.at(1)?.text;
    if (action === 'push') this.saved.push(current);
    const size = operands.find((token) => /^(1|2|4|8|16)$/.test(token.text));
    const unsized = action === 'pop' ? this.saved.pop() : action === 'push' ? current : undefined;
    this.changes.push({ tokenIndex, packBytes: size ? Number(size.text) : unsized });
  }
}
