import type { CallSite, Expr } from '../model/ir';
import type { Callable, Definition } from '../model/program';
import { scalarFormat, sizeOf } from '../model/types';
import { isUserCode } from '../source';
import type { Value } from './arithmetic';
import { findBuiltin } from './builtins';
import type { Cut } from './cuts';
import { isObjectType, valueOf } from './expressions';
import { EvaluationLimitError, Frame, type Interpreter, PATH_ENDED } from './interpreter';
import { arrive, untilEnded } from './paths';
import { execute } from './statements';
import { allocateLocal } from './variables';

const MAX_CALL_DEPTH = 512;

export function evaluateArguments(run: Interpreter, expressions: readonly Expr[]): Value[] {
  const values: Value[] = [];
  for (const expression of expressions) values.push(valueOf(run, expression));
  return values;
}

/** `destination` is where a class result is built. The target is undefined when it is not known. */
export function call(
  run: Interpreter,
  target: Callable | undefined,
  args: readonly Value[],
  site: CallSite,
  destination: Value,
  cuts?: readonly (Cut | undefined)[],
): Value {
  run.checkStepLimit();
  const isUserCall = isUserCode(site.span);
  const { doubtAtSite } = run;
  if (isUserCall) {
    run.sites.push(site);
    run.doubtAtSite = run.doubt;
  }
  const definition = target && (run.world ? run.world.definitionOf(target) : target.isConstexpr && target.definition());
  let result: Value;
  if (target && definition) result = enter(run, target, definition, args, destination, cuts);
  else {
    const builtin = target && findBuiltin(target);
    result = builtin ? builtin(run, args) : run.requireWorld().callUnfollowed(target, args);
    if (target && isObjectType(target.returnType)) run.memory.forget(destination, sizeOf(target.returnType));
    else if (!target && destination !== undefined) run.memory.forget(destination);
  }
  if (isUserCall) run.sites.pop();
  run.doubtAtSite = doubtAtSite;
  return result;
}

function enter(
  run: Interpreter,
  target: Callable,
  { parameters, body }: Definition,
  args: readonly Value[],
  destination: Value,
  cuts: readonly (Cut | undefined)[] | undefined,
): Value {
  const caller = run.frame;
  if (caller.depth >= MAX_CALL_DEPTH) throw new EvaluationLimitError(`Calls nest more than ${MAX_CALL_DEPTH} deep.`);
  const frame = new Frame(target, destination, caller, caller.depth + 1);
  const stackBytes = run.memory.stack.usedBytes;
  const firstParked = run.parked.length;
  run.frame = frame;
  for (let index = 0; index < parameters.length; index++) {
    const parameter = parameters[index];
    const format = scalarFormat(parameter.type);
    if (format) {
      const address = allocateLocal(run, parameter);
      run.memory.write(address, format, args[index]);
      run.cuts?.keep(address, cuts?.[index]);
    } else frame.addresses.set(parameter, args[index]);
  }
  const afterBody = untilEnded(run, () => execute(run, body));
  run.memory.release(stackBytes);
  const completion = arrive(run, 'return', firstParked, afterBody);
  run.frame = caller;
  if (completion === 'ended') throw PATH_ENDED;
  return frame.result;
}
