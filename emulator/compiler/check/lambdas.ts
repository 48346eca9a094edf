/** A lambda is an object of a class of its own. In its body, each capture is a local reference to a field. */
import { message } from '../../message';
import type { Expr, Stmt } from '../model/ir';
import type { Type } from '../model/types';
import type { Span } from '../source';
import type * as ast from '../syntax/ast';
import * as build from './build';
import { directCall, forwardingFunction } from './call-building';
import { callOperand } from './calls';
import { ClassSymbol } from './class-symbol';
import { literalOf } from './constants';
import { variableEntity, type Entity, type FieldEntity } from './entities';
import { attempt, fail, failSilently, notEmulated } from './errors';
import { checkExpression, type ExpressionOf } from './expressions';
import { FunctionSet } from './function-set';
import { FunctionSymbol } from './function-symbol';
import { FunctionTemplate } from './function-template';
import { copyOf, initializeFrom } from './initialization';
import { materialize } from './lifetimes';
import { bindReference } from './locals';
import { lookup } from './lookup';
import { expansionScopes } from './packs';
import type { Scope } from './scope';
import { plainSignature, resolveSignature } from './signatures';
import { fieldPlace, partOf } from './subobjects';
import { emptyFunctionType, inventFunction, mentionsOf, simpleName } from './syntax-queries';
import * as types from './type-table';

interface Captured {
  readonly name: string;
  readonly span: Span;
  readonly isPack: boolean;
  readonly items: readonly { readonly field: FieldEntity; readonly value: Expr }[];
}

export function checkLambda(node: ast.Lambda, scope: Scope): Expr {
  const closure = new ClassSymbol(`(lambda ${node.start})`, 'class', node, scope);
  closure.open(scope);
  const captures = gatherCaptures(node, closure, scope);
  const declared = { node: callOperator(node, scope), scope, owner: closure, access: 'public' as const };
  const set = new FunctionSet(node);
  const call = FunctionTemplate.of(declared, set) ?? new FunctionSymbol(declared, resolveSignature(node.type, scope));
  call.prepareScope = (body) => exposeCaptures(captures, body);
  set.own.push(call);
  closure.scope.names.set('operator()', set);
  closure.requireLayout(node);
  if (call instanceof FunctionSymbol) {
    // The enclosing block may go on to declare names that the body must not see.
    call.definition();
    if (!node.defaultCapture && node.captures.length === 0) addPointerConversion(closure, call);
  }
  return build.aggregate(
    closure.type,
    node,
    captures.flatMap(({ items }) => items.map(({ field, value }) => partOf(field, value))),
  );
}

/** GNU `({ ...; value; })`, run as a lambda that is called at once. */
export function checkStatementExpression(node: ExpressionOf<'statementExpression'>, scope: Scope): Expr {
  const { start, end, body } = node;
  if (body.statements.some(leavesBlock)) notEmulated(node, message`a jump out of a statement expression`);
  const statements = body.statements.map((statement, index): ast.Statement =>
    statement.kind === 'expression' && index === body.statements.length - 1
      ? { kind: 'return', start, end, value: statement.expression }
      : statement,
  );
  const type: ast.FunctionTypeNode = {
    ...emptyFunctionType(node, true),
    returns: { kind: 'auto', isDecltype: false, start, end },
  };
  return callOperand(
    checkLambda(
      { kind: 'lambda', start, end, defaultCapture: '&', captures: [], type, body: { ...body, statements } },
      scope,
    ),
    [],
    node,
    scope,
  );
}

function leavesBlock(statement: ast.Statement | undefined): boolean {
  if (!statement) return false;
  if (statement.kind === 'block') return statement.statements.some(leavesBlock);
  if (statement.kind === 'if') return leavesBlock(statement.then) || leavesBlock(statement.otherwise);
  return 'body' in statement ? leavesBlock(statement.body) : statement.kind === 'return';
}

function callOperator(node: ast.Lambda, scope: Scope): ast.FunctionDeclaration {
  const { start, end } = node;
  const isOnDevice = scope.routine !== undefined && scope.routine.symbol.side !== 'host';
  return {
    ...inventFunction('operator()', node.type),
    templateHeads: node.templateParameters ? [node.templateParameters] : [],
    attributes: isOnDevice ? [{ start, end, name: 'aicore', arguments: [] }] : [],
    body: () => ({ memberInitializers: [], block: node.body }),
  };
}

function gatherCaptures(node: ast.Lambda, closure: ClassSymbol, scope: Scope): Captured[] {
  const store = (
    name: string,
    source: Expr,
    isByReference: boolean,
    type: Type = source.type,
  ): Captured['items'][number] => {
    const value = isByReference
      ? build.addressOf(materialize(source, scope))
      : type.kind === 'array'
        ? copyOf(source, scope)
        : initializeFrom(source, type, scope, true);
    const stored = isByReference ? types.referenceTo(type) : type;
    const field: FieldEntity = {
      kind: 'field',
      span: source.span,
      name,
      owner: closure,
      access: 'private',
      type: () => stored,
      offsetBytes: 0,
    };
    closure.fields.push(field);
    return { field, value };
  };
  const capture = (written: ast.Capture): Captured => {
    const { name, isByReference, value } = written;
    if (value) {
      const source = checkExpression(value, scope);
      return {
        name,
        span: written,
        isPack: false,
        items: [store(name, source, isByReference, isByReference ? source.type : types.decayed(source.type))],
      };
    }
    if (name === 'this') {
      const self = scope.self?.(written) ?? fail(written, message`There is no 'this' here.`);
      return { name, span: written, isPack: false, items: [store(name, build.deref(self), isByReference)] };
    }
    const spelt: ast.Expression = {
      kind: 'name',
      start: written.start,
      end: written.end,
      name: simpleName(name, written),
    };
    const isPack = lookup(scope, name)?.kind === 'pack';
    const items = (isPack ? expansionScopes(spelt, scope) : [scope]).map((element) =>
      store(name, checkExpression(spelt, element), isByReference),
    );
    return { name, span: written, isPack, items };
  };
  const { start, end, defaultCapture } = node;
  const own = [...node.captures.map(({ name }) => name), ...node.type.parameters.map(({ name }) => name?.text)];
  const implied = defaultCapture
    ? [...new Set([...mentionsOf(node.body).all, 'this'])].filter((name) => !own.includes(name))
    : [];
  return [
    ...node.captures.map(capture),
    ...implied
      .filter((name) => (name === 'this' ? scope.self : needsCapture(lookup(scope, name), scope)))
      // The body may mean a variable of its own by the name, so one that cannot be copied is no mistake yet.
      .flatMap(
        (name) =>
          attempt(() => capture({ start, end, name, isByReference: defaultCapture === '&' || name === 'this' })) ?? [],
      ),
  ];
}

function needsCapture(entity: Entity | undefined, scope: Scope): boolean {
  if (entity?.kind === 'pack') return entity.items.some((item) => needsCapture(item, scope));
  // A variable with declarations is at namespace scope, and need not be worked out.
  const variable = entity?.kind === 'variable' && !entity.declarations ? entity.variable() : undefined;
  return (
    variable?.storage === 'local' && variable.routine === scope.routine && !variable.isConstexpr && !literalOf(variable)
  );
}

function exposeCaptures(captures: readonly Captured[], scope: Scope): Stmt[] {
  const statements: Stmt[] = [];
  const closurePointer = scope.self;
  scope.self = undefined;
  for (const { name, span, isPack, items } of captures) {
    const placeOf = (field: FieldEntity, at: Span): Expr =>
      build.followReference(fieldPlace(build.deref(closurePointer?.(at) ?? failSilently(at)), field, at));
    if (name === 'this') {
      scope.self = (at) => build.addressOf(placeOf(items[0].field, at));
      continue;
    }
    const entities = items.map(({ field }) => ({
      ...variableEntity(bindReference(name, () => placeOf(field, span), span, scope, statements)),
      declaredType: types.withoutReference(field.type()),
    }));
    scope.names.set(name, isPack ? { kind: 'pack', span, items: entities } : entities[0]);
  }
  return statements;
}

function addPointerConversion(closure: ClassSymbol, call: FunctionSymbol): void {
  const { span, scope } = closure;
  const returns = attempt(() => call.returnType);
  if (!returns) return;
  const pointerType = types.pointerTo(types.functionOf(returns, call.type.parameters));
  const conversion = FunctionSymbol.implicit({
    name: 'operator',
    role: 'conversion',
    span,
    scope,
    owner: closure,
    isConst: true,
    signature: plainSignature(pointerType, []),
  });
  conversion.synthesize = () => {
    const target = forwardingFunction(call, undefined, (values, type) =>
      directCall(call, [build.zero(types.VOID_POINTER, span), ...values], type, span),
    );
    const body = build.block(
      [{ kind: 'return', span, value: build.prvalue(pointerType, span, { kind: 'functionAddress', target }) }],
      span,
    );
    return { parameters: [build.hiddenVariable(types.VOID_POINTER, span)], isUserCode: false, body };
  };
  closure.conversions.own.push(conversion);
}
