import type { HostInterface } from '../../../emulator/machine/host-interface';
import { translated } from '../../../emulator/message';
import { Refusal } from '../refusal';

/** The user's change to memory, made while stopped at `moment`. */
export interface Edit {
  readonly moment: number;
  readonly address: number;
  readonly bytes: Uint8Array;
}

/** Ends a run that may only repeat the past, when it would have to touch the world. */
export class EndOfHistory extends Error {}

/** All that came into the run from outside. With it, a second run is the same as the first and has no effects. */
export class History {
  edits: readonly Edit[] = [];
  /** The latest moment that has been reached. Up to there, everything has been printed already. */
  frontier = 0;
  private readonly calls: { readonly name: string; readonly result: unknown }[] = [];

  constructor(private readonly world: HostInterface) {}

  /** A host for one run: it answers from the record, and where that ends it asks the world, if it `mayExtend`. */
  createHost(mayExtend: boolean): { host: HostInterface; callCount(): number } {
    let cursor = 0;
    const host = new Proxy(this.world, {
      get:
        (world, name: keyof HostInterface) =>
        (...parameters: unknown[]) => {
          if (cursor === this.calls.length) {
            if (!mayExtend) throw new EndOfHistory();
            this.calls.push({ name, result: Reflect.apply(world[name], world, parameters) });
          }
          return this.calls[cursor++].result;
        },
    });
    return { host, callCount: () => cursor };
  }

  /** An edit in the past starts a new future. `callCount` is how far the edited run has come. */
  addEdit(edit: Edit, callCount: number): void {
    if (this.calls.slice(callCount).some(({ name }) => name !== 'writeOutput')) {
      throw new Refusal(
        translated`The program has used files since this point, so its past cannot be changed. Restart it first.`,
      );
    }
    this.calls.length = callCount;
    this.frontier = edit.moment;
    this.edits = [...this.edits.filter(({ moment }) => moment <= edit.moment), edit];
  }
}
