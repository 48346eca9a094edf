/**
 * Calls. A function takes the caller's stack pointer, then the destination if it builds a class, then its arguments.
 * One that can block is a generator. `F` is the current fiber and `S` the table of call sites.
 */
import type { CallSite, Expr } from '../model/ir';
import { isUserCode } from '../source';
import { toOffset } from './arithmetic';
import { NOTHING, sequence, type Code } from './code';
import { value } from './expressions';
import type { Frame } from './frame';
import { inlineCall, shouldInline } from './inline';
import type { Target } from './link';
import { read } from './memory-access';
import { signatureOf } from './survey';
import type { ExprOf } from './walk';

export function call(frame: Frame, expr: ExprOf<'call' | 'construct'>, destination?: Code): Code {
  const target = frame.tables.linker.targetOf(expr.target);
  const isLibrary = target.kind !== 'routine' || !target.definition.isUserCode;
  const isInlined = target.kind === 'routine' && shouldInline(frame, target);
  const setup: Code[] = [];
  const values = evaluateArguments(frame, expr.arguments, isLibrary || isInlined ? setup : undefined);
  checkNarrowedArguments(frame, expr, values, setup);
  if (destination !== undefined) values.unshift(destination);
  if (!isInlined) {
    return sequence([...setup, isLibrary ? recordSite(frame, expr.site) : NOTHING, invoke(frame, target, values)]);
  }
  const { callCount } = frame;
  const body = inlineCall(frame, target, values);
  const canReport = isLibrary && frame.callCount !== callCount;
  return sequence([...setup, canReport ? recordSite(frame, expr.site) : NOTHING, body]);
}

export function invoke(frame: Frame, target: Target, values: readonly Code[]): Code {
  frame.callCount++;
  const code =
    target.kind === 'native' && !target.blocks
      ? `${nativeName(frame, target)}(${['machine', ...values].join(',')})`
      : `${frame.tables.nameOf(target)}(${['fp', ...values].join(',')})`;
  if (target.kind !== 'native') return target.blocks ? `(yield*${code})` : code;
  const result = target.blocks ? `(yield*${code})` : code;
  // A native that has nothing to say returns undefined, which no integer may be.
  return target.callable.returnType.kind === 'void' ? result : `(${result}??0)`;
}

export function indirectCall(frame: Frame, expr: ExprOf<'indirectCall'>, destination?: Code): Code {
  const setup: Code[] = [];
  const [pointer, ...values] = evaluateArguments(frame, [expr.pointer, ...expr.arguments], setup);
  if (destination !== undefined) values.unshift(destination);
  setup.push(recordSite(frame, expr.site));
  frame.callCount++;
  const mayBlock = frame.tables.linker.mayBlockIndirectly(signatureOf(expr.type, expr.arguments.length));
  const code = `${mayBlock ? 'anyFunctionAt' : 'plainFunctionAt'}(${pointer})(${['fp', ...values].join(',')})`;
  if (!mayBlock) return sequence([...setup, code]);
  const result = frame.snapshot(code, setup);
  return sequence([...setup, `(typeof ${result}==='object'?yield*${result}:${result})`]);
}

export function launch(frame: Frame, expr: ExprOf<'launch'>): Code {
  const { tables } = frame;
  const setup: Code[] = [];
  const [blockCount, stream, ...values] = evaluateArguments(
    frame,
    [expr.blockCount, expr.stream, ...expr.arguments],
    setup,
  );
  frame.callCount++;
  const kernel = `G+${tables.functionOffset(expr.target)}`;
  const code = `launchKernel(${kernel},${blockCount},${stream},[${values.join(',')}])`;
  return sequence([...setup, recordSite(frame, expr.site), code]);
}

export function destroyEach(frame: Frame, expr: ExprOf<'destroyEach'>): Code {
  const target = frame.tables.linker.targetOf(expr.destructor);
  const range = `${value(frame, expr.first)},${toOffset(frame, expr.count, value(frame, expr.count))},${expr.strideBytes}`;
  const operands = `fp,${frame.tables.nameOf(target)},${range}`;
  frame.callCount++;
  return target.blocks ? `(yield*destroyEachBlocking(${operands}))` : `destroyEach(${operands})`;
}

function checkNarrowedArguments(frame: Frame, expr: ExprOf<'call' | 'construct'>, values: Code[], setup: Code[]): void {
  for (const { id, argumentIndex, offsetBytes, type } of frame.tables.narrowing.sinksByCall.get(expr) ?? []) {
    const base = (values[argumentIndex] = frame.hold(values[argumentIndex], setup));
    const actual = offsetBytes === undefined ? base : read(frame, { kind: 'memory', base, offsetBytes }, type);
    setup.push(`checkNarrowing(${id},${actual})`);
  }
}

function nativeName(frame: Frame, target: Target): Code {
  frame.tables.needed.indexOf(target);
  return `n${target.id}`;
}

function recordSite(frame: Frame, site: CallSite): Code {
  return frame.isUserCode && isUserCode(site.span) ? `(F.site=S[${frame.tables.sites.indexOf(site)}])` : NOTHING;
}

/** With `setup`, whatever the arguments do is done there, so that the site can be recorded after it. */
function evaluateArguments(frame: Frame, operands: readonly Expr[], setup: Code[] | undefined): Code[] {
  let effectfulCount = 0;
  const values = operands.map((operand, index) => {
    const { effectCount } = frame;
    const code = value(frame, operand);
    if (frame.effectCount !== effectCount) effectfulCount = index + 1;
    return code;
  });
  return values.map((code, index) => (setup && index < effectfulCount ? frame.hold(code, setup) : code));
}
