import type { SourceFile } from '../compiler/source';
import type { Finding } from '../finding';
import { resultUnused } from '../rules/send-recv-dependency';
import { type Call, isTransfer } from './calls';
import type { PythonNode, Script } from './syntax';

/** The sends and receives whose result is dropped, or put in a local variable that is never mentioned again. */
export function findUnusedTransfers(file: SourceFile, script: Script, calls: readonly Call[]): Finding[] {
  const transfers = new Map(calls.filter(isTransfer).map((call) => [call.span.end - file.start, call]));
  const visit = ({ name, children }: PythonNode): Finding[] => {
    const isDropped = name === 'ExpressionStatement' && children.length === 1;
    const isForgotten =
      name === 'AssignStatement' && children.length === 3 && script.mentionCounts.get(children[0].text) === 1;
    const last = children.at(-1);
    const call = (isDropped || isForgotten) && last && transfers.get(last.to);
    return call && call.span.start === file.start + last.from ? [resultUnused(call)] : children.flatMap(visit);
  };
  return transfers.size === 0 || script.hasSyntaxErrors ? [] : visit(script.root);
}
