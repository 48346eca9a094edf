/** Fixes that add a call which is missing: a wait, a release or a synchronisation. */
import type { Span } from '../../emulator/compiler/source';
import type * as ast from '../../emulator/compiler/syntax/ast';
import type { Finding } from '../../emulator/finding';
import { message } from '../../emulator/message';
import type { Occurrence } from '../navigation/name-walk';
import { holds, lastPartOf } from '../navigation/symbols';
import type { UnitIndex } from '../navigation/unit-index';
import {
  callAt,
  callsAround,
  cure,
  type Fix,
  type FixContext,
  insertAfter,
  insertBefore,
  statementAround,
} from './fix';

export function fixUnpairedFlag({ span, related = [] }: Finding, { index }: FixContext): Fix[] {
  // A flag that is set twice needs its wait after the first time.
  const sets = [span, ...related.map((note) => note.span)].map((place) => callAt(place, index));
  const set = sets.findLast((call) => call?.name.text === 'SetFlag');
  const statement = set && statementAround(set.node, index)?.statement;
  if (!set || statement?.kind !== 'expression') return [];
  const rest = index.sources.textOf({ start: set.name.start + set.name.text.length, end: set.node.end });
  if (set.node.arguments.some(hasEffect)) return [];
  return [cure(message`Add the matching WaitFlag`, insertAfter(statement, `${set.prefix}WaitFlag${rest};`, index))];
}

export function fixTensorLeak({ span }: Finding, { index }: FixContext): Fix[] {
  const call = callAt(span, index);
  const around = call && /^(AllocTensor|DeQue)$/.test(call.name.text) ? statementAround(span, index) : undefined;
  const tensor = around && assignedName(around.statement, index);
  if (!call || !around || !tensor?.symbols.at(0)?.scope.isLocal) return [];
  const uses = index
    .namesIn(index.sources.fileAt(span.start))
    .filter(({ symbols }) => symbols[0] === tensor.symbols[0]);
  const later = uses.filter((use) => use.span.start > span.end);
  // It may be wanted beyond this block, under another name, or by the caller.
  const leaves = (statement: ast.Statement): boolean =>
    statement.kind === 'return' || statement.kind === 'declarations';
  const usedBy = around.block.statements.filter((statement) => later.some((use) => holds(statement, use.span.start)));
  if (later.some((use) => use.role === 'write' || !holds(around.block, use.span.start)) || usedBy.some(leaves))
    return [];
  const code = `${call.prefix.replace(/template\s*$/, '')}FreeTensor(${tensor.name});`;
  return [cure(message`Add ${code}`, insertAfter(usedBy.at(-1) ?? around.statement, code, index))];
}

export function fixMissingSynchronize({ span, related = [] }: Finding, { index }: FixContext): Fix[] {
  const around = statementAround(span, index);
  const stream = related.map((note) => streamOf(note.span, index)).find((name) => name !== undefined);
  const isVisible = stream && statementAround(stream.symbols[0].site.name, index)?.block;
  if (!around || !stream || (isVisible && !holds(isVisible, span.start)) || streamOf(span, index)) return [];
  const code = `aclrtSynchronizeStream(${stream.name});`;
  return [cure(message`Add ${code}`, insertBefore(around.statement, code, index))];
}

export function fixMissingFinalize({ span }: Finding, { index }: FixContext): Fix[] {
  const call = callAt(span, index);
  const receiver =
    call?.node.callee.kind === 'member' ? index.nameAt(call.node.callee.base.end)?.symbols.at(0) : undefined;
  // Only the end of the block that declares the object is sure to come after all that it is used for.
  const block = receiver?.scope.isLocal ? statementAround(receiver.site.name, index)?.block : undefined;
  const last = block?.statements.at(-1);
  const isCalled = callsAround(span, index).some(
    (other) => other.name.text === 'Finalize' && other.prefix === call?.prefix,
  );
  if (!receiver || !last || isCalled) return [];
  const code = `${receiver.name}.Finalize();`;
  return [cure(message`Add ${code}`, (last.kind === 'return' ? insertBefore : insertAfter)(last, code, index))];
}

function assignedName(statement: ast.Statement, index: UnitIndex): Occurrence | undefined {
  if (statement.kind === 'declarations') {
    const [node] = statement.declarations;
    return node?.kind === 'variable' && node.name ? index.nameAt(lastPartOf(node.name).start) : undefined;
  }
  const assignment = statement.kind === 'expression' ? statement.expression : undefined;
  return assignment?.kind === 'binary' && assignment.left.kind === 'name'
    ? index.nameAt(assignment.left.start)
    : undefined;
}

/** The variable of type aclrtStream that a call or launch is given. */
function streamOf(span: Span, index: UnitIndex): Occurrence | undefined {
  const node = index
    .walkOf(index.sources.fileAt(span.start))
    .calls.find((call) => call.node.start === span.start)?.node;
  const given = [...(node?.kind === 'launch' ? node.configuration : []), ...(node?.arguments ?? [])];
  const names = given.map((argument) => (argument.kind === 'name' ? index.nameAt(argument.start) : undefined));
  return names.find((name) => {
    const type = name?.symbols.at(0)?.details.type;
    return type?.kind === 'named' && lastPartOf(type.name).text === 'aclrtStream';
  });
}

function hasEffect(expression: ast.Expression): boolean {
  return expression.kind === 'cast' ? hasEffect(expression.operand) : !/^(name|member|integer)$/.test(expression.kind);
}
