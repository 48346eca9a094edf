/** Turns checked units into the source of one JavaScript function. `runtime/load.ts` says what it may refer to. */
import type { Finding } from '../../finding';
import type { CallSite } from '../model/ir';
import type { Callable } from '../model/program';
import { isUserCode, type Sources } from '../source';
import { asStatement, type Code } from './code';
import type { DebugInfo } from './debug-info';
import { DebugPoints } from './debug-points';
import { Frame } from './frame';
import { bindParameter } from './inline';
import type { Linker, Routine, Target } from './link';
import type { NarrowingSink } from './narrowing';
import { StatementEmitter } from './statements';
import { findNativeCalls, type NativeCalls } from './native-calls';
import { ProgramTables, type ThrowInfo } from './tables';

interface ExecutableFunction {
  readonly callable: Callable;
  readonly blocks: boolean;
  readonly nativeCalls: () => NativeCalls;
}

export interface Executable {
  /** Returns `{functions, startup}`: the code of `functions`, and an initializer and a finalizer for each static. */
  readonly source: string;
  readonly staticsSizeBytes: number;
  readonly staticsAlignBytes: number;
  readonly strings: readonly { readonly offsetBytes: number; readonly bytes: readonly number[] }[];
  /** The entry points, and then the other functions whose address is taken, in the order of their addresses. */
  readonly functions: readonly ExecutableFunction[];
  readonly functionsOffsetBytes: number;
  readonly nativeNames: readonly string[];
  readonly sites: readonly CallSite[];
  readonly traps: readonly Finding[];
  readonly throws: readonly ThrowInfo[];
  readonly typeNames: readonly string[];
  readonly missing: readonly Callable[];
  readonly narrowingSinks: readonly NarrowingSink[];
  /** Whether any function has an exception handler. */
  readonly unwinds: boolean;
  /** Empty unless this is a debug build. */
  readonly debugInfo: DebugInfo;
}

/** Frames of Belay's headers that are no larger than this rely on the margin that the stack check leaves. */
const UNCHECKED_FRAME_BYTES = 1024;
const STACK_MARGIN_BYTES = 32 * 1024;

function describeFunction(target: Target): ExecutableFunction[] {
  const { callable, blocks } = target;
  let calls: NativeCalls | undefined;
  return callable ? [{ callable, blocks, nativeCalls: () => (calls ??= findNativeCalls(target)) }] : [];
}

export interface DebugOptions {
  readonly sources: Sources;
  /** Those of the program's other modules, whose numbering this one continues. */
  readonly earlierStatements: DebugInfo['statements'];
}

export function emitProgram(linker: Linker, debug?: DebugOptions): Executable {
  const tables = new ProgramTables(linker, debug !== undefined);
  for (const statement of debug?.earlierStatements ?? []) tables.statements.push(statement);
  const nameOf = (target: Target | undefined): Code => (target ? tables.nameOf(target) : '');
  const addressed = [...linker.addressed.keys()];
  const functions = addressed.map(nameOf);
  const startup = linker
    .startupOrder()
    .filter(({ initializer, finalizer }) => initializer ?? finalizer)
    .map(({ initializer, finalizer }) => `[${nameOf(initializer)},${nameOf(finalizer)}]`);
  const nativeNames: string[] = [];
  const parts: Code[] = [];
  // Emitting a function adds those that it calls to the list.
  for (const target of tables.needed.items) {
    const name = `f${target.id}`;
    if (target.kind === 'routine') parts.push(emitRoutine(tables, target, debug));
    else if (target.kind === 'missing') {
      parts.push(`function ${name}(){callMissing(${tables.missing.indexOf(target.callable)});}`);
    } else {
      parts.push(
        `const n${target.id}=natives[${nativeNames.push(target.name) - 1}],${name}=wrapNative(n${target.id});`,
      );
    }
  }
  parts.push(`return{functions:[${functions.join(',')}],startup:[${startup.join(',')}]};`);
  const watched = linker.statics.filter(({ variable }) => variable.storage === 'static' && isUserCode(variable.span));
  return {
    source: parts.join('\n'),
    staticsSizeBytes: linker.staticsSizeBytes,
    staticsAlignBytes: linker.staticsAlignBytes,
    strings: [...tables.strings.values()],
    functions: addressed.flatMap(describeFunction),
    functionsOffsetBytes: tables.functionsOffsetBytes,
    nativeNames,
    sites: tables.sites.items,
    traps: tables.traps.items,
    throws: tables.throws.items,
    typeNames: tables.typeNames.items,
    missing: tables.missing.items,
    narrowingSinks: tables.narrowing.sinks,
    unwinds: tables.unwinds,
    debugInfo: { statements: tables.statements, statics: debug ? watched : [] },
  };
}

function emitRoutine(tables: ProgramTables, routine: Routine, options: DebugOptions | undefined): Code {
  const { callable, definition } = routine;
  const frame = new Frame(tables, routine);
  const isWatched = definition.isUserCode && isUserCode(definition.body.span);
  const debug = options && isWatched && callable ? new DebugPoints(frame, callable, options.sources) : undefined;
  const setup: Code[] = [];
  const parameters = definition.parameters.map((parameter, index) => {
    bindParameter(frame, parameter, `p${index}`, setup);
    debug?.declareParameter(parameter, frame.locationOfLocal(parameter), setup);
    return `p${index}`;
  });
  if (callable?.returnType.kind === 'class') parameters.unshift('result');
  let body: Code;
  try {
    body = new StatementEmitter(frame, debug).functionBody(definition.body);
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    throw new Error(`Cannot generate code for ${callable?.qualifiedName ?? 'an initializer'}: ${reason}`, {
      cause: error,
    });
  }
  const head = `function${routine.blocks ? '*' : ''} f${routine.id}(${['sp', ...parameters].join(',')})`;
  const prologue = allocateFrame(frame) + frame.declarations() + setup.map(asStatement).join('');
  // A template would keep every small piece alive until the whole program is joined.
  return [head, '{', prologue, debug?.enter() ?? '', body, '}'].join('');
}

function allocateFrame(frame: Frame): Code {
  if (frame.sizeBytes === 0) return 'const fp=sp;';
  const sizeBytes = Math.ceil(frame.sizeBytes / 16) * 16;
  const start =
    frame.alignBytes > 16 ? `Math.floor((sp-${sizeBytes})/${frame.alignBytes})*${frame.alignBytes}` : `sp-${sizeBytes}`;
  if (!frame.isUserCode && sizeBytes <= UNCHECKED_FRAME_BYTES) return `const fp=${start};`;
  const site = frame.faultSite(frame.routine.callable?.span ?? frame.routine.definition.body.span);
  return `const fp=${start};if(fp<F.stackLimit+${STACK_MARGIN_BYTES})overflowStack(${site});`;
}
