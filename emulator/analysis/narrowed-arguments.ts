/** Finds the arguments of a kernel API call that are known to have wrapped on their way to it. */
import { mayBeMeant, roleOf } from '../compiler/emit/narrowing';
import type { Value } from '../compiler/interpret/arithmetic';
import { type Cut, spanOfCut } from '../compiler/interpret/cuts';
import type { Interpreter } from '../compiler/interpret/interpreter';
import type { CallSite } from '../compiler/model/ir';
import type { Callable } from '../compiler/model/program';
import { typeName } from '../compiler/model/type-names';
import { scalarFormat, type Type } from '../compiler/model/types';
import type { Finding } from '../finding';
import { describeCut } from '../rules/offset-overflow';

export function findNarrowedArgument(
  run: Interpreter,
  target: Callable,
  args: readonly Value[],
  cuts: readonly (Cut | undefined)[],
  { span }: CallSite,
): Finding | undefined {
  const judge = (name: string, cut: Cut | undefined): Finding | undefined => {
    const role = cut && roleOf(name);
    if (!cut || !role || mayBeMeant(name, cut.origin)) return undefined;
    const origin = { span: spanOfCut(cut.origin), typeName: typeName({ ...cut.origin.type, isConst: false }) };
    const finding = describeCut({ role, name, functionName: target.name, span }, origin, cut);
    // The call may lie under a test of the very value that did not fit.
    return role === 'extent' ? { ...finding, severity: 'hint' } : finding;
  };
  const judgeStored = (name: string, type: Type, address: Value): Finding | undefined => {
    const format = scalarFormat(type);
    return format && judge(name, run.cuts?.at(address, run.memory.read(address, format)));
  };
  for (const [index, { name, type }] of target.definition()?.parameters.entries() ?? []) {
    const referred = type.kind === 'reference' ? type.target : type;
    const address = args[index];
    let finding = type.kind === 'reference' ? judgeStored(name, referred, address) : judge(name, cuts.at(index));
    if (referred.kind === 'class' && referred.info.qualifiedName.endsWith('Params') && typeof address === 'number') {
      for (const field of referred.info.layout()?.fields ?? []) {
        finding ??= judgeStored(field.name, field.type, address + field.offsetBytes);
      }
    }
    if (finding) return finding;
  }
  return undefined;
}
