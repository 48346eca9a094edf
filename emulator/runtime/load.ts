/** Gives a process its statics and its own instance of the generated code. */
import type { Executable } from '../compiler/emit/emit-program';
import { FUNCTION_STRIDE_BYTES } from '../compiler/emit/tables';
import { sizeOf } from '../compiler/model/types';
import type { CompiledFunction, KernelLaunch } from '../machine/compiled';
import type { Fiber, Task } from '../machine/fiber';
import type { Machine } from '../machine/machine';
import { FIRST_ADDRESS } from '../machine/memory';
import type { NativeTable } from '../machine/native';
import type { Process } from '../machine/process';
import { FIBER_RESUMED } from '../machine/scheduler';
import { spanOf } from '../machine/sites';
import type { Value } from '../machine/values';
import { message } from '../message';
import * as float16 from '../numbers/float16';
import type { DebugProbe } from './debug-probe';
import { exceptionSupport } from './exceptions';
import { exitProcess, ExitRequest, Finalizers } from './exit';
import { faultSupport, STRAY_POINTER } from './faults';
import { callOnFiber, finishAtOnce, type GeneratedFunction } from './generated-function';
import { memorySupport } from './memory-support';
import { narrowingSupport } from './narrowing-support';
import { wideConversions, wideIntegers } from './wide-integers';

export interface LoadOptions {
  readonly natives: NativeTable;
  readonly launchKernel: (machine: Machine, launch: KernelLaunch) => number;
  readonly probe?: DebugProbe;
}

export interface LoadedProcess {
  readonly staticsAddress: number;
  /** The entry points come first. */
  readonly functions: readonly CompiledFunction[];
  /** Initialises the static variables. */
  start(): Task;
}

interface Instance {
  readonly functions: readonly GeneratedFunction[];
  readonly startup: readonly (readonly [initializer?: GeneratedFunction, finalizer?: GeneratedFunction])[];
}

/** How many turns a loop that may be waiting takes before other fibers get theirs. */
const SPINS_PER_TURN = 256;

const PROLOGUE = `'use strict';var D,END,F;follow((view)=>{D=view;END=view.byteLength;},(fiber)=>{F=fiber;});\n`;

/** Instances from one factory share what V8 has learnt and optimised, so a replay or a second rank starts warm. */
const factories = new WeakMap<Executable, ReturnType<typeof Function>>();

class ThreadStorage {
  readonly addresses: number[] = [];
  callDepth = 0;
}

export function loadProcess(
  machine: Machine,
  process: Process,
  executable: Executable,
  options: LoadOptions,
): LoadedProcess {
  const { memory } = machine;
  const { address: staticsAddress } = memory.allocate(executable.staticsSizeBytes, 'static', {
    alignBytes: executable.staticsAlignBytes,
  });
  for (const { offsetBytes, bytes } of executable.strings) memory.u8.set(bytes, staticsAddress + offsetBytes);

  const functionsAddress = staticsAddress + executable.functionsOffsetBytes;
  const indexOf = (address: number): number => (address - functionsAddress) / FUNCTION_STRIDE_BYTES;
  const callNothing = (): never => machine.fail(STRAY_POINTER, message`Calls a pointer that points to no function.`);

  const instance = instantiate(machine, executable, {
    G: staticsAddress,
    S: executable.sites,
    natives: executable.nativeNames.map((name) => options.natives[name]),
    anyFunctionAt: (address: number) => instance.functions[indexOf(address)] ?? callNothing(),
    plainFunctionAt: (address: number) => plainFunctions[indexOf(address)] ?? callNothing(),
    launchKernel: (address: number, blockCount: Value, stream: number, values: Value[]) =>
      options.launchKernel(machine, describeLaunch(machine, functions[indexOf(address)], blockCount, stream, values)),
    ...callSupport(machine),
    ...debugSupport(machine, options.probe),
    ...faultSupport(machine, executable),
    ...exceptionSupport(machine, executable),
    ...narrowingSupport(machine, executable.narrowingSinks),
  });
  const plainFunctions = instance.functions.map((code, index): GeneratedFunction => {
    return executable.functions[index].blocks ? (...values) => finishAtOnce(machine, code(...values)) : code;
  });
  const functions = executable.functions.map(({ callable, nativeCalls }, index): CompiledFunction => ({
    callable,
    nativeCalls,
    call: (values) => enter(machine, instance.functions[index], values),
  }));
  process.functionAt = (address) => functions[indexOf(address)];

  function* startUp(): Task<undefined> {
    for (const [initializer, finalizer] of instance.startup) {
      if (initializer) yield* callOnFiber(machine, initializer);
      if (finalizer) process.state(Finalizers).pending.push(() => enter(machine, finalizer, []));
    }
    return undefined;
  }
  return {
    staticsAddress,
    functions,
    *start() {
      yield* enter(machine, startUp, []);
    },
  };
}

/** The way into generated code from outside. When a thread leaves its outermost call, its thread-locals end. */
function* enter(machine: Machine, code: GeneratedFunction, values: readonly Value[]): Task<Value | undefined> {
  const { fiber } = machine;
  const thread = fiber.state(ThreadStorage);
  try {
    thread.callDepth++;
    const result = yield* callOnFiber(machine, code, values);
    const isMainThread = fiber.parent?.parent === undefined;
    if (--thread.callDepth === 0 && !isMainThread) yield* fiber.state(Finalizers).run();
    return result;
  } catch (error) {
    if (!(error instanceof ExitRequest)) throw error;
    yield* exitProcess(machine, error);
    return undefined;
  }
}

/** The keys of `support` become parameters, which V8 folds into the code that uses them. */
function instantiate(machine: Machine, executable: Executable, own: Record<string, unknown>): Instance {
  const { memory } = machine;
  const follow = (setView: (view: DataView) => void, setFiber: (fiber: Fiber) => void): void => {
    setView(memory.view);
    memory.onGrowth(() => setView(memory.view));
    setFiber(machine.fiber);
    machine.events.on(FIBER_RESUMED, setFiber);
  };
  const support = {
    machine,
    follow,
    START: FIRST_ADDRESS,
    ...float16,
    ...wideIntegers,
    ...wideConversions,
    ...memorySupport(memory),
    ...own,
  };
  const factory = factories.get(executable) ?? new Function(...Object.keys(support), PROLOGUE + executable.source);
  factories.set(executable, factory);
  return factory(...Object.values(support)) as Instance;
}

function describeLaunch(
  machine: Machine,
  kernel: CompiledFunction,
  blockCount: Value,
  stream: number,
  values: readonly Value[],
): KernelLaunch {
  const copies = kernel.callable.parameterTypes.map((type, index) =>
    type.kind === 'class' ? machine.memory.bytes(Number(values[index]), sizeOf(type)).slice() : values[index],
  );
  const site = machine.site ?? { span: spanOf(undefined), arguments: [] };
  return { kernel, blockCount: Number(blockCount), stream, arguments: copies, site };
}

function callSupport(machine: Machine): Record<string, unknown> {
  let spinCount = 0;
  return {
    isTurnOver: (): boolean => ++spinCount % SPINS_PER_TURN === 0,

    /** Gives a native the shape of a generated function. It may call back, so it must know where the stack ends. */
    wrapNative:
      (native: (machine: Machine, ...values: Value[]) => ReturnType<GeneratedFunction>): GeneratedFunction =>
      (stackPointer, ...values) => {
        machine.fiber.stackPointer = stackPointer;
        return native(machine, ...values) ?? 0;
      },

    destroyEach(stackPointer: number, destroy: GeneratedFunction, first: number, count: number, stride: number): void {
      for (let index = count - 1; index >= 0; index--) destroy(stackPointer, first + index * stride);
    },

    *destroyEachBlocking(
      stackPointer: number,
      destroy: GeneratedFunction,
      first: number,
      count: number,
      stride: number,
    ): Task {
      machine.fiber.stackPointer = stackPointer;
      for (let index = count - 1; index >= 0; index--) yield* callOnFiber(machine, destroy, [first + index * stride]);
    },

    atExit(finalizer: GeneratedFunction): void {
      machine.process.state(Finalizers).pending.push(() => enter(machine, finalizer, []));
    },

    atThreadExit(finalizer: GeneratedFunction): void {
      machine.fiber.state(Finalizers).pending.push(() => callOnFiber(machine, finalizer));
    },

    threadAddress: (id: number): number | undefined => machine.fiber.state(ThreadStorage).addresses[id],

    allocateForThread(id: number, sizeBytes: number, alignBytes: number): void {
      const { address } = machine.memory.allocate(sizeBytes, 'static', { alignBytes });
      machine.fiber.state(ThreadStorage).addresses[id] = address;
    },
  };
}

function debugSupport(machine: Machine, probe: DebugProbe | undefined): Record<string, unknown> {
  if (!probe) return { probe, armed: undefined, currentFrames: undefined };
  let frames = probe.framesOf(machine.fiber);
  machine.events.on(FIBER_RESUMED, (fiber) => (frames = probe.framesOf(fiber)));
  return { probe, armed: probe.armed, currentFrames: () => frames };
}
