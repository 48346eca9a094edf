import type { Machine } from '../machine/machine';
import { deadStore } from '../rules/dead-store';
import { watchDeadStores } from './dead-stores';
import { watchRaces } from './races';

const watched = new WeakSet<Machine>();

/** Starts the checkers that follow a whole kernel, but for those whose rules are off. */
export function watchKernels(machine: Machine): void {
  if (watched.has(machine) || machine.options.checksKernels === false) return;
  watched.add(machine);
  const { severities } = machine.options;
  if (severities?.get('pipe-race') !== 'off' || severities.get('core-race') !== 'off') watchRaces(machine);
  if ((severities?.get(deadStore.id) ?? 'off') !== 'off') watchDeadStores(machine);
}
