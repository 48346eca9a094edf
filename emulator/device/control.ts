/** The natives that move no data: a core's identity, its registers, and the order of its pipes. */
import { ROUND_MODES } from '../instructions/cast-modes';
import { SETTING_DECODERS } from '../instructions/decode/settings';
import { elementTypeOf, FLOAT, HALF } from '../instructions/element-types';
import { pipeOf } from '../instructions/hardware';
import type { Machine } from '../machine/machine';
import type { NativeTable } from '../machine/native';
import { message } from '../message';
import { joinWords, type Int64 } from '../numbers/int64';
import { abnormalExit } from '../rules/abnormal-exit';
import { barrierScalar } from '../rules/barrier-scalar';
import { conversionOf } from './conversions';
import { coreOf } from './core';
import { roundingOf } from './elements';
import { DATA_CACHE_FLUSHED } from './events';
import { eventOf, eventOfPipes } from './flags';
import { instruction } from './issue';
import { isSaturating } from './overflow';

/** The values of `g_coreType`. */
const CORE_TYPES = { unified: 0, cube: 1, vector: 2 } as const;
/** The system counter runs at 50 MHz. */
const NANOSECONDS_PER_CYCLE = 20;

/** Bits of the high word of the control register. */
const [KEEPS_INFINITIES, COUNTS_LANES] = [1 << 16, 1 << 24];

class CycleCounter {
  readCount = 0;
}

function systemWorkspaceBytes({ chip }: Machine): number {
  return chip.aicoreVersion <= 200 ? 2 << 20 : 16 << 20;
}

/** Host code of a CPU debug build may ask for these too. */
const identityNatives: NativeTable = {
  __belay_core_type: ({ fiber }: Machine) => CORE_TYPES[fiber.core?.kind ?? 'unified'],
  __belay_core_index: ({ fiber }: Machine) => fiber.core?.index ?? 0,
  __belay_block_index: ({ fiber }: Machine) => fiber.core?.blockIndex ?? 0,
  __belay_block_count: ({ fiber }: Machine) => fiber.core?.grid.blockCount ?? 1,
  __belay_sub_block_index: ({ fiber }: Machine) => fiber.core?.subBlockIndex ?? 0,
  __belay_sub_block_count: ({ fiber: { core } }: Machine) =>
    core?.kind === 'vector' ? (core.grid.shape?.vectorCount ?? 1) : 1,

  // These two do their work before the launch.
  __belay_default_kernel_type: () => undefined,
  __belay_kernel_type: () => undefined,

  /** Each reading is later than the last, so that a loop that waits for time to pass ends. */
  __belay_system_cycle: (machine: Machine) =>
    Math.floor(machine.scheduler.nowNanoseconds / NANOSECONDS_PER_CYCLE) + machine.state(CycleCounter).readCount++,

  __belay_system_workspace: (machine: Machine) => coreOf(machine).grid.systemWorkspace,
  __belay_set_system_workspace(machine: Machine, workspace: number): void {
    coreOf(machine).grid.systemWorkspace = workspace;
  },
  __belay_user_workspace(machine: Machine, workspace: number): number {
    const { systemWorkspace } = coreOf(machine).grid;
    return systemWorkspace === 0 ? workspace : systemWorkspace + systemWorkspaceBytes(machine);
  },
};

const orderNatives: NativeTable = {
  __belay_SetFlag: (machine: Machine, event: number, id: number) => coreOf(machine).flags.set(eventOf(event), id),
  __belay_WaitFlag: (machine: Machine, event: number, id: number) => coreOf(machine).flags.wait(eventOf(event), id),
  __belay_set_flag: (machine: Machine, from: number, to: number, id: number) =>
    coreOf(machine).flags.set(eventOfPipes(from, to), id),
  __belay_wait_flag: (machine: Machine, from: number, to: number, id: number) =>
    coreOf(machine).flags.wait(eventOfPipes(from, to), id),
  __belay_FetchEventID: (machine: Machine, event: number) => coreOf(machine).flags.findId(eventOf(event)) ?? 0,
  __belay_AllocEventID: (machine: Machine, event: number) =>
    coreOf(machine).flags.takeId(eventOf(event)) ?? coreOf(machine).stop(),
  __belay_ReleaseEventID: (machine: Machine, event: number, id: number) =>
    coreOf(machine).flags.releaseId(eventOf(event), id),

  __belay_PipeBarrier(machine: Machine, code: number): void {
    const core = coreOf(machine);
    barrierScalar.check(pipeOf(code), core);
    core.order(pipeOf(code));
  },

  __belay_flush_data_cache(machine: Machine, address: number, isWholeCache: number): void {
    machine.events.emit(DATA_CACHE_FLUSHED, { core: coreOf(machine), address: isWholeCache ? undefined : address });
  },
};

export const controlNatives: NativeTable = {
  ...identityNatives,
  ...orderNatives,
  ...Object.fromEntries(Object.entries(SETTING_DECODERS).map(([name, decode]) => [name, instruction(decode)])),

  __belay_control_register(machine: Machine): Int64 {
    const core = coreOf(machine);
    return joinWords(
      0,
      (isSaturating(core, HALF) ? 0 : KEEPS_INFINITIES) | (core.registers.isCounterMode ? COUNTS_LANES : 0),
    );
  },

  __belay_SetOverflow(machine: Machine, keepsInfinities: number): void {
    const core = coreOf(machine);
    core.saturates = !keepsInfinities;
    core.recentCalls.forget();
  },

  __belay_ScalarCast(_machine: Machine, code: number, value: number, mode: number): number {
    const type = elementTypeOf(code);
    return roundingOf(type)(conversionOf(type, FLOAT, ROUND_MODES[mode] ?? 'NONE')(value));
  },

  __belay_Trap(machine: Machine): void {
    const core = coreOf(machine);
    core.report(abnormalExit, message`The kernel calls Trap, which ends it with an exception.`);
    core.stop();
  },
};
