import type { CompiledFunction } from './compiled';

/** One start of the program. There are several under `--ranks`: they share the devices, but not their globals. */
export class Process {
  /** Resolves a function pointer. Whoever loads the program sets it. */
  functionAt: (address: number) => CompiledFunction | undefined = () => undefined;
  private readonly states = new Map<unknown, unknown>();

  constructor(
    readonly rank: number,
    readonly environment: Map<string, string>,
  ) {}

  /** This process's one instance of a subsystem's state, made on first use. */
  state<State>(key: new (process: Process) => State): State {
    if (!this.states.has(key)) this.states.set(key, new key(this));
    return this.states.get(key) as State;
  }
}
