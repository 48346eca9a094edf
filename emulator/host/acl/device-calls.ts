import type { Task } from '../../machine/fiber';
import type { Machine } from '../../machine/machine';
import { OverflowMode } from '../../machine/overflow-mode';
import type { NativeTable } from '../../machine/native';
import { message } from '../../message';
import { LastError, output32, output64, Refusal, returningStatus, succeeding } from './api';
import {
  CONTEXT,
  type Context,
  defaultContext,
  findDevice,
  ProcessRuntime,
  selectContext,
  streamsOfDevice,
  ThreadContext,
  visibleDeviceCount,
} from './devices';
import { vectorCoreCount } from './platform';
import { ACL } from './status';
import { synchronize } from './stream-calls';

const ACL_HOST = 1;
const VERSION = [1, 12, 0];

/** An `aclrtFloatOverflowMode`. */
function overflowModeOf(machine: Machine): number {
  return (machine.state(OverflowMode).saturates ?? !machine.chip.hasSplitCores) ? 0 : 1;
}

class CoreLimits {
  private readonly byDevice: (number | undefined)[][] = [];

  /** By `aclrtDevResLimitType`. */
  of(deviceId: number): (number | undefined)[] {
    return (this.byDevice[deviceId] ??= []);
  }
}

class SocName {
  readonly address: number;

  constructor(machine: Machine) {
    this.address = machine.memory.allocateString(machine.chip.socVersion);
  }
}

export const deviceNatives: NativeTable = {
  ...returningStatus({
    aclInit(machine): void {
      const runtime = machine.process.state(ProcessRuntime);
      if (runtime.isInitialized) throw new Refusal(ACL.repeatedInit, message`aclInit has been called before.`);
      runtime.isInitialized = true;
    },
    aclFinalize: (machine) => void (machine.process.state(ProcessRuntime).isInitialized = false),
    aclrtGetVersion: (machine, ...outputs) => VERSION.forEach((part, index) => output32(machine, outputs[index], part)),
    aclrtGetRunMode: (machine, output) => output32(machine, output, ACL_HOST),

    aclrtSetDevice(machine, deviceId): void {
      const { useCounts } = machine.process.state(ProcessRuntime);
      selectContext(machine, defaultContext(machine, deviceId));
      useCounts.set(deviceId, (useCounts.get(deviceId) ?? 0) + 1);
    },
    aclrtGetDevice: (machine, output) => output32(machine, output, probeContext(machine).deviceId),
    aclrtGetDeviceCount: (machine, output) => output32(machine, output, visibleDeviceCount(machine)),
    *aclrtResetDevice(machine, deviceId): Task {
      const { useCounts } = machine.process.state(ProcessRuntime);
      const useCount = useCounts.get(deviceId) ?? 0;
      if (useCount > 1) useCounts.set(deviceId, useCount - 1);
      else yield* resetDevice(machine, deviceId);
    },
    aclrtResetDeviceForce: resetDevice,

    aclrtCreateContext(machine, output, deviceId): void {
      selectContext(machine, { deviceId, device: findDevice(machine, deviceId) });
      output64(machine, output, contextHandle(machine));
    },
    *aclrtDestroyContext(machine, handle): Task {
      const { defaultStream } = CONTEXT.destroy(machine, handle);
      if (defaultStream) yield* synchronize(machine, [defaultStream]);
    },
    aclrtSetCurrentContext: (machine, handle) => selectContext(machine, CONTEXT.resolve(machine, handle)),
    aclrtGetCurrentContext: (machine, output) => output64(machine, output, contextHandle(machine)),

    aclrtGetDeviceInfo(machine, deviceId, attribute, output): void {
      const { chip } = machine;
      findDevice(machine, deviceId);
      const values = {
        101: chip.coreCount,
        102: chip.coreCount,
        201: chip.vectorCoreCount,
        301: chip.globalMemoryBytes,
        302: chip.l2Bytes,
      };
      output64(machine, output, lookUp(values, attribute));
    },
    aclGetDeviceCapability(machine, deviceId, item, output): void {
      const { chip } = machine;
      findDevice(machine, deviceId);
      output64(machine, output, lookUp([chip.coreCount, chip.vectorCoreCount, chip.l2Bytes], item));
    },
    aclrtGetDeviceResLimit: (machine, deviceId, kind, output) =>
      output32(machine, output, coreLimit(machine, deviceId, kind)),
    aclrtGetResInCurrentThread: (machine, kind, output) =>
      output32(machine, output, coreLimit(machine, probeContext(machine).deviceId, kind)),
    aclrtSetDeviceResLimit(machine, deviceId, kind, count): void {
      if (count > coreCountOf(machine, kind))
        throw new Refusal(ACL.invalidParameter, message`The chip has fewer cores.`);
      machine.process.state(CoreLimits).of(deviceId)[kind] = count;
    },
    aclrtResetDeviceResLimit: (machine, deviceId) => void machine.process.state(CoreLimits).of(deviceId).splice(0),
    aclrtQueryDeviceStatus(machine, deviceId, output): void {
      findDevice(machine, deviceId);
      output32(machine, output, 0);
    },
    aclrtGetLogicDevIdByUserDevId: sameDeviceId,
    aclrtGetUserDevIdByLogicDevId: sameDeviceId,
    aclrtGetLogicDevIdByPhyDevId: sameDeviceId,
    aclrtGetPhyDevIdByLogicDevId: sameDeviceId,
    aclrtDeviceCanAccessPeer: (machine, output, deviceId, peerId) =>
      output32(machine, output, Number(findDevice(machine, deviceId) !== findDevice(machine, peerId))),
    aclrtDeviceEnablePeerAccess: (machine, peerId) => void findDevice(machine, peerId),
    aclrtDeviceDisablePeerAccess: (machine, peerId) => void findDevice(machine, peerId),
    aclrtSetDeviceSatMode: (machine, mode) => void (machine.state(OverflowMode).saturates = mode === 0),
    aclrtGetDeviceSatMode: (machine, output) => output32(machine, output, overflowModeOf(machine)),
  }),
  ...succeeding(
    'aclrtSetOpWaitTimeout',
    'aclrtSetOpExecuteTimeOut',
    'aclrtCtxSetSysParamOpt',
    'aclrtSetSysParamOpt',
    'aclAppLog',
    'aclmdlInitDump',
    'aclmdlSetDump',
    'aclmdlFinalizeDump',
  ),

  aclrtGetSocName: (machine) => machine.state(SocName).address,
  aclGetRecentErrMsg(machine): number {
    const { text } = machine.fiber.state(LastError);
    return text === undefined ? 0 : machine.memory.allocateString(text);
  },
  aclrtPeekAtLastError: (machine) => machine.fiber.state(LastError).refusal?.status ?? 0,
  aclrtGetLastError(machine): number {
    const lastError = machine.fiber.state(LastError);
    const status = lastError.refusal?.status ?? 0;
    lastError.refusal = undefined;
    return status;
  },
};

function* resetDevice(machine: Machine, deviceId: number): Task {
  machine.process.state(ProcessRuntime).useCounts.delete(deviceId);
  yield* synchronize(machine, streamsOfDevice(machine, findDevice(machine, deviceId)));
}

/** Programs ask for the current context to learn whether there is one, so its absence is no finding. */
function probeContext(machine: Machine): Context {
  const { current } = machine.fiber.state(ThreadContext);
  if (!current) throw new Refusal(ACL.noContext, message`This thread has no current device.`);
  return current;
}

function contextHandle(machine: Machine): number {
  const context = probeContext(machine);
  return (context.handle ??= CONTEXT.create(machine, context));
}

function sameDeviceId(machine: Machine, deviceId: number, output: number): void {
  findDevice(machine, deviceId);
  output32(machine, output, deviceId);
}

function coreLimit(machine: Machine, deviceId: number, kind: number): number {
  return machine.process.state(CoreLimits).of(deviceId).at(kind) ?? coreCountOf(machine, kind);
}

function coreCountOf({ chip }: Machine, kind: number): number {
  return lookUp([chip.coreCount, vectorCoreCount(chip)], kind);
}

function lookUp(values: Readonly<Partial<Record<number, number>>>, key: number): number {
  const value = values[key];
  if (value === undefined) throw new Refusal(ACL.invalidParameter, message`There is no attribute ${key}.`);
  return value;
}
