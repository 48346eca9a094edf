import type { Machine } from './machine';

/** Whether float results are clamped, as the command line or the program has chosen. */
export class OverflowMode {
  /** Undefined leaves it to the chip. */
  saturates: boolean | undefined;

  constructor({ options }: Machine) {
    this.saturates = options.overflow && options.overflow === 'saturate';
  }
}
