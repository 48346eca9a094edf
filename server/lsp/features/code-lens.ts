import type { CodeLens } from 'vscode-languageserver/node';
import { translated } from '../../../emulator/message';
import type { Reserved } from '../../navigation/observations';
import type { DocumentView } from '../document-view';
import type { KernelTarget } from '../protocol';
import { formatUsage } from './memory-text';

/** Above each kernel: how much of the chip's memories it reserves, and the ways to run it. */
export function codeLenses(view: DocumentView): CodeLens[] {
  return [...view.index.table.declared].flatMap(([node, symbol]) => {
    const isKernel = node.kind === 'function' && node.body && node.attributes.some(({ name }) => name === 'global');
    if (!isKernel || !view.holds(node)) return [];
    const { name } = symbol.site;
    const fullest = new Map<string, Reserved>();
    for (const reserved of view.observations.reservationsOf(name)) {
      const isFuller = reserved.totalBytes >= (fullest.get(reserved.space)?.totalBytes ?? 0);
      if (isFuller) fullest.set(reserved.space, reserved);
    }
    const parameters = node.type.parameters.map((parameter) => view.textOf(parameter));
    const target: KernelTarget = { program: view.context.unit.path, kernel: symbol.name, parameters };
    const commands = [
      { title: translated`Run`, command: 'belay.run', arguments: [target] },
      { title: translated`Debug`, command: 'belay.debug', arguments: [target] },
    ];
    if (view.context.hostFiles.length > 0)
      commands.push({ title: translated`Sweep`, command: 'belay.sweep', arguments: [target] });
    const usage = [...fullest.values()].map((reserved) => ({ title: formatUsage(reserved), command: '' }));
    return [...usage, ...commands].map((command) => ({ range: view.rangeOf(name), command }));
  });
}
