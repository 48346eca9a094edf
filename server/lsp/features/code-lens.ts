import type { CodeLens, Command } from 'vscode-languageserver/node';
import { translated } from '../../../emulator/message';
import type { Reserved } from '../../navigation/observations';
import type { DocumentView } from '../document-view';
import type { KernelTarget } from '../protocol';
import { formatUsage } from './memory-text';
import { operatorBudget } from './operator-budget';

/** Above each kernel: how much of the chip's memories it reserves, and the ways to run it. */
export function codeLenses(view: DocumentView): CodeLens[] {
  return [...view.index.table.declared].flatMap(([node, symbol]) => {
    const isKernel = node.kind === 'function' && node.body && node.attributes.some(({ name }) => name === 'global');
    if (!isKernel || !view.holds(node)) return [];
    const target: KernelTarget = { program: view.context.unit.path, kernel: symbol.name };
    const action = (title: string, command: string): Command => ({ title, command, arguments: [target] });
    const commands = [action(translated`Run`, 'belay.runKernel'), action(translated`Debug`, 'belay.debugKernel')];
    const budget = operatorBudget(view);
    const measured = budget?.reservations.length ? budget.reservations : undefined;
    const reservations = measured ?? view.observations.reservationsOf(symbol.site.name);
    const usage = fullestOfEachSpace(reservations).map((reserved) => ({ title: formatUsage(reserved), command: '' }));
    if (budget) {
      const shape = measured ? translated`at ${budget.inputs[0]}` : translated`Set inputs`;
      commands.unshift(action(shape, 'belay.editInputs'));
      commands.push(action(translated`Sweep`, 'belay.sweep'));
    }
    return [...usage, ...commands].map((command) => ({ range: view.rangeOf(symbol.site.name), command }));
  });
}

function fullestOfEachSpace(reservations: readonly Reserved[]): Reserved[] {
  const rising = reservations.toSorted((first, second) => first.totalBytes - second.totalBytes);
  return [...new Map(rising.map((reserved) => [reserved.space, reserved])).values()];
}
