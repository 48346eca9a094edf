const MIN_DELAY_MILLISECONDS = 5;
const MAX_DELAY_MILLISECONDS = 300;

/**
 * Checks stale documents one at a time, and lets messages in between. A check cannot be interrupted, so the slower the
 * last one was, the longer the queue waits for more typing.
 */
export class CheckQueue {
  private stale: string[] = [];
  private timer: NodeJS.Timeout | undefined;
  private isChecking = false;
  private lastMilliseconds = 0;

  /** `check` must not reject. */
  constructor(private readonly check: (uri: string) => Promise<void>) {}

  /** These go ahead of the documents that already wait. */
  add(uris: readonly string[]): void {
    if (uris.length === 0) return;
    this.stale = [...new Set([...uris, ...this.stale])];
    this.schedule(bounded(this.lastMilliseconds / 12));
  }

  /** For when the user is in the middle of a word or a call, and wants completions more than findings. */
  postpone(): void {
    if (this.stale.length > 0) this.schedule(bounded(this.lastMilliseconds));
  }

  /** For a document that a request could not wait for. */
  remove(uri: string): void {
    this.stale = this.stale.filter((other) => other !== uri);
  }

  private schedule(delayMilliseconds: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.checkNext(), delayMilliseconds);
  }

  private async checkNext(): Promise<void> {
    this.timer = undefined;
    const uri = this.isChecking ? undefined : this.stale.shift();
    if (uri === undefined) return;
    this.isChecking = true;
    const start = performance.now();
    await this.check(uri);
    this.lastMilliseconds = performance.now() - start;
    this.isChecking = false;
    if (this.timer === undefined) this.schedule(1);
  }
}

function bounded(delayMilliseconds: number): number {
  return Math.min(Math.max(delayMilliseconds, MIN_DELAY_MILLISECONDS), MAX_DELAY_MILLISECONDS);
}
