/** What generated code and the machine's subsystems hand each other. */
import type { NativeCalls } from '../compiler/emit/native-calls';
import type { CallSite } from '../compiler/model/ir';
import type { Callable } from '../compiler/model/program';
import { EventKind } from './events';
import type { Task } from './fiber';
import type { Value } from './values';
import type { Footprint } from '../instructions/footprint';

export interface CompiledFunction {
  /** Its name, attributes and parameter types. */
  readonly callable: Callable;
  nativeCalls(): NativeCalls;
  /** Runs it on the current fiber, whether or not it can block. A class argument is passed as its address. */
  call(values: readonly Value[]): Task<Value | undefined>;
}

/** `kernel<<<blockCount, _, stream>>>(...)`, as generated code hands it to the stream layer. */
export interface KernelLaunch {
  readonly kernel: CompiledFunction;
  readonly blockCount: number;
  /** An `aclrtStream`; 0 is the default stream. */
  readonly stream: number;
  /** A class argument is a copy of its bytes, taken at the launch. Each core needs a copy of its own in memory. */
  readonly arguments: readonly (Value | Uint8Array)[];
  readonly site: CallSite;
  /** What `SetKernelMode` and `ICPU_SET_TILING_KEY` last chose, in a program that uses tikicpulib.h. */
  readonly mode?: 'mix' | 'cube' | 'vector' | 'mixOneToOne';
  readonly tilingKey?: Value;
  /** The names of an operator's communicators. */
  readonly hcclGroups?: readonly string[];
  /** The start of an operator's workspace, which `GetUserWorkspace` skips the library's part of. */
  readonly systemWorkspace?: number;
}

export interface GlobalAccess {
  readonly address: number;
  readonly sizeBytes: number;
  readonly isWrite: boolean;
  /** Which of those bytes, unless it is all of them. */
  readonly footprint?: Footprint;
}

/** A core reads or writes GM. The stream layer listens, to find work that the host has not waited for. */
export const GLOBAL_ACCESS = new EventKind<GlobalAccess>();
