import { message } from '../../message';
import type { Expr, Stmt } from '../model/ir';
import type { Definition, Variable } from '../model/program';
import { isUserCode, type Span } from '../source';
import type * as ast from '../syntax/ast';
import * as build from './build';
import { fail, notEmulated } from './errors';
import type { BodySource, FunctionSymbol } from './function-symbol';
import type { Routine, Scope } from './scope';
import { declareParameters, resolveSignature } from './signatures';
import { isTriviallyCopyable } from './special-members';
import { checkedStatement, checkStatements } from './statements';
import { constructorPrologue, destructorPrologue, memberwiseAssignment } from './subobjects';
import { CHAR_POINTER, INT, VOID } from './type-table';
import { VariableSymbol } from './variable-symbol';

export function checkFunctionBody(symbol: FunctionSymbol, source: BodySource): Definition {
  const { node } = source;
  const { thisType, span } = symbol;
  const outer = source.scope.child();
  const extraArguments = node.type.isVariadic ? build.hiddenVariable(CHAR_POINTER, span) : undefined;
  const routine: Routine = {
    symbol,
    returns: node.type.returns,
    extraArguments,
    labels: new Map(),
    jumps: [],
    exits: [],
    returnsValue: false,
  };
  const self = thisType && new VariableSymbol(symbol.prepareScope ? '' : 'this', thisType, span);
  outer.routine = routine;
  outer.prefix = `${symbol.qualifiedName}::`;
  outer.canBreak = outer.canContinue = false;
  outer.self = self && ((at) => build.load(build.storageOf(self, at)));
  const statements = symbol.prepareScope?.(outer) ?? [];

  const scope = outer.child();
  const { parameters: declared } =
    node === symbol.node
      ? symbol.signature
      : resolveSignature(node.type, source.scope, symbol.isMethod ? symbol.owner : undefined);
  const parameters = declareParameters(
    node.type,
    declared.map((parameter, index) => ({ ...parameter, isWide: symbol.parameters[index].isWide })),
    scope,
  );
  const body = node.body?.();
  const prologue = checkedStatement(span, scope, () => checkPrologue(symbol, body, parameters, scope));
  statements.push(...prologue, ...checkStatements(body?.block.statements ?? [], scope.child()));
  for (const jump of routine.jumps)
    statements.unshift(...checkedStatement(jump.span, scope, () => checkJump(jump, routine)));

  const bodySpan = body?.block ?? span;
  const closingBrace: Span = { start: bodySpan.end - 1, end: bodySpan.end };
  if (!routine.returnsValue) symbol.deducedReturn ??= VOID;
  if (symbol.qualifiedName === 'main')
    statements.push({ kind: 'return', span: closingBrace, value: build.integer(0, INT, closingBrace) });
  return {
    parameters: [...(self ? [self] : []), ...parameters, ...(extraArguments ? [extraArguments] : [])],
    result: elideReturnedCopy(routine, statements),
    body: build.block(statements, bodySpan),
    isUserCode: body !== undefined && isUserCode(node),
  };
}

function checkPrologue(
  symbol: FunctionSymbol,
  body: ast.FunctionBody | undefined,
  parameters: readonly VariableSymbol[],
  scope: Scope,
): Stmt[] {
  const { owner, span } = symbol;
  const { role } = symbol.node;
  if (!owner || !scope.self || (body && (role === 'ordinary' || role === 'conversion'))) return [];
  const first = body ? undefined : parameters.at(0);
  const category = first?.type.kind === 'reference' && first.type.isRvalue ? 'xvalue' : 'lvalue';
  const source: Expr | undefined = first && { ...build.named(first), category };
  if (role === 'constructor')
    return constructorPrologue(owner, body?.memberInitializers ?? [], scope.self, source, span, scope);
  if (role === 'destructor') return destructorPrologue(owner, build.deref(scope.self(span)), scope);
  if (!source || symbol.name !== 'operator=') notEmulated(span, message`a defaulted '${symbol.name}'`);
  return [
    ...memberwiseAssignment(owner, build.deref(scope.self(span)), source, scope),
    { kind: 'return', span, value: scope.self(span) },
  ];
}

function checkJump({ label, span, scope }: Routine['jumps'][number], { labels }: Routine): Stmt[] {
  const home = labels.get(label) ?? fail(span, message`There is no label '${label}' in this function.`);
  return home.encloses(scope) ? [] : notEmulated(span, message`a jump into a block`);
}

/** As g++ does, builds a local of the outermost block in the result's place when every `return` names it. */
function elideReturnedCopy({ exits, symbol }: Routine, statements: Stmt[]): Variable | undefined {
  const local = exits.at(0)?.local;
  if (local?.type.kind !== 'class' || local.storage !== 'local' || exits.some((exit) => exit.local !== local))
    return undefined;
  const index = statements.findIndex((statement) => statement.kind === 'declare' && statement.variable === local);
  if (index < 0 || local.type !== (symbol.signature.returns ?? symbol.deducedReturn) || isTriviallyCopyable(local.type))
    return undefined;
  const next = statements[index + 1];
  if (next.kind === 'defer') statements[index + 1] = { ...next, isOnlyOnThrow: true };
  const source = build.storageOf(local as VariableSymbol);
  for (const { statement } of exits)
    statement.value = build.prvalue(local.type, statement.value?.span ?? local.span, { kind: 'copy', source });
  return local;
}
