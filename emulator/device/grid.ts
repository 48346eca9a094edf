import type { KernelLaunch } from '../machine/compiled';
import type { Machine } from '../machine/machine';
import type { Core } from './core';
import type { BlockShape } from './kernel-type';

/** One launch of a kernel, and what its cores share. */
export class Grid {
  /** Those that have started, finished or not. */
  readonly cores: Core[] = [];
  /** How many blocks the chip runs at once. */
  readonly maxRunningBlocks: number;
  /** Null until the launch or the kernel gives one. */
  systemWorkspace: number;
  private readonly states = new Map<unknown, unknown>();

  constructor(
    readonly machine: Machine,
    readonly launch: KernelLaunch,
    /** Undefined on a chip that does not split its cores. */
    readonly shape: BlockShape | undefined,
  ) {
    const { coreCount, vectorCoreCount } = machine.chip;
    this.maxRunningBlocks = shape?.cubeCount === 0 ? vectorCoreCount : coreCount;
    this.systemWorkspace = launch.systemWorkspace ?? 0;
  }

  get blockCount(): number {
    return this.launch.blockCount;
  }

  /** This launch's one instance of a subsystem's state, made on first use. */
  state<State>(key: new (grid: Grid) => State): State {
    if (!this.states.has(key)) this.states.set(key, new key(this));
    return this.states.get(key) as State;
  }
}
