/** Puts the body of a small function into its caller's expression. V8 does so too, but only up to a small budget. */
import type { Expr, Stmt } from '../model/ir';
import type { Variable } from '../model/program';
import { scalarFormat } from '../model/types';
import { build, initialize } from './builders';
import { NOTHING, orZero, sequence, type Code } from './code';
import { condition, effect, value } from './expressions';
import type { Activation, Frame } from './frame';
import type { Routine } from './link';
import { write } from './memory-access';
import { substatementsOf } from './walk';

const MOST_NODES_ANYWHERE = 8;
const MOST_NODES_IN_LOOP = 48;
const MOST_DEPTH = 4;

export function shouldInline(frame: Frame, callee: Routine): boolean {
  const { survey, definition } = callee;
  if (!survey.isPlain || survey.nodeCount > (frame.loopDepth > 0 ? MOST_NODES_IN_LOOP : MOST_NODES_ANYWHERE))
    return false;
  if (definition.result ?? (frame.tables.isDebug && definition.isUserCode)) return false;
  let depth = 0;
  for (let active: Activation | undefined = frame.activation; active; active = active.caller) {
    if (active.routine === callee || ++depth > MOST_DEPTH) return false;
  }
  return hasSimpleReturns(definition.body.statements);
}

export function inlineCall(frame: Frame, callee: Routine, values: readonly Code[]): Code {
  const caller = frame.activation;
  frame.activation = { routine: callee, locations: new Map(), caller };
  const { parameters, body } = callee.definition;
  const setup: Code[] = [];
  const buildsResult = values.length > parameters.length;
  const destination = buildsResult ? frame.hold(values[0], setup) : undefined;
  parameters.forEach((parameter, index) =>
    bindParameter(frame, parameter, values[index + Number(buildsResult)], setup),
  );
  const emitResult = (result: Expr): Code =>
    destination === undefined ? value(frame, result) : build(frame, { base: destination, offsetBytes: 0 }, result);
  const code = inlineStatements(frame, body.statements, emitResult);
  frame.activation = caller;
  return sequence([...setup, code]);
}

/** Gives a parameter of the current activation the value `code`. A class arrives as its address. */
export function bindParameter(frame: Frame, parameter: Variable, code: Code, setup: Code[]): void {
  const { locations, routine, caller } = frame.activation;
  if (!scalarFormat(parameter.type)) {
    locations.set(parameter, { kind: 'memory', base: frame.hold(code, setup), offsetBytes: 0 });
  } else if (frame.needsMemory(parameter) || (caller && routine.survey.modified.has(parameter))) {
    setup.push(write(frame, frame.locationOfLocal(parameter), parameter.type, code));
  } else {
    locations.set(parameter, { kind: 'register', name: frame.hold(code, setup) });
  }
}

function inlineStatements(frame: Frame, statements: readonly Stmt[], emitResult: (result: Expr) => Code): Code {
  const parts: Code[] = [];
  const inline = (inner: readonly Stmt[]): Code => inlineStatements(frame, inner, emitResult);
  for (const [index, statement] of statements.entries()) {
    const rest = containsReturn(statement) ? statements.slice(index + 1) : undefined;
    if (statement.kind === 'evaluate') parts.push(effect(frame, statement.expression));
    else if (statement.kind === 'return') parts.push(statement.value ? emitResult(statement.value) : NOTHING);
    else if (statement.kind === 'block') parts.push(inline([...statement.statements, ...(rest ?? [])]));
    else if (statement.kind === 'if') {
      const test = condition(frame, statement.condition);
      const whenTrue = inline(statement.then.statements);
      const whenFalse = inline([...(statement.otherwise?.statements ?? []), ...(rest ?? [])]);
      parts.push(`(${test}?${orZero(whenTrue)}:${orZero(whenFalse)})`);
    } else if (statement.kind === 'declare') {
      const initializer = statement.variable.initializer();
      const location = frame.locationOfLocal(statement.variable);
      if (location.kind === 'register' && (!initializer || initializer.kind === 'uninitialized')) {
        parts.push(`(${location.name}=0)`);
      } else if (initializer) parts.push(initialize(frame, location, initializer));
    }
    if (rest) break;
  }
  return sequence(parts);
}

/** Each `if` that returns does so on every path of its first arm, so that the rest can go into its second. */
function hasSimpleReturns(statements: readonly Stmt[]): boolean {
  return statements.every(
    (statement) =>
      (statement.kind !== 'if' || !containsReturn(statement) || alwaysReturns(statement.then)) &&
      hasSimpleReturns(substatementsOf(statement)),
  );
}

function containsReturn(statement: Stmt): boolean {
  return statement.kind === 'return' || substatementsOf(statement).some(containsReturn);
}

function alwaysReturns(statement: Stmt): boolean {
  if (statement.kind === 'block') return statement.statements.some(alwaysReturns);
  if (statement.kind !== 'if') return statement.kind === 'return';
  return statement.otherwise !== undefined && alwaysReturns(statement.then) && alwaysReturns(statement.otherwise);
}
