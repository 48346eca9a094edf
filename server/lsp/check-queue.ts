const MIN_DELAY_MILLISECONDS = 15;
const MAX_DELAY_MILLISECONDS = 300;

/**
 * Checks stale documents one at a time, and lets messages in between. It waits for a pause in typing about as long as
 * the last check took, so quick files answer at once and slow ones do not fall behind.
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
    this.schedule(Math.min(Math.max(this.lastMilliseconds / 2, MIN_DELAY_MILLISECONDS), MAX_DELAY_MILLISECONDS));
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
