/** Devices, contexts, and which stream a handle means. */
import type { Machine } from '../../machine/machine';
import { message } from '../../message';
import { crossDevice, foreignStream } from '../../rules/cross-device';
import { refuse } from './api';
import { HandleKind } from './handles';
import { ACL } from './status';
import { Streams, type Stream } from './stream';

export interface Context {
  /** As the program numbers it. */
  readonly deviceId: number;
  /** Among the devices of all servers. */
  readonly device: number;
  handle?: number;
  defaultStream?: Stream;
}

export const CONTEXT = new HandleKind<Context>('context', ACL.invalidParameter);
export const STREAM = new HandleKind<Stream>('stream', ACL.invalidParameter, ACL.streamContext);

const CARDS_PER_SERVER = 8;

export class ThreadContext {
  current: Context | undefined;
}

export class ProcessRuntime {
  isInitialized = false;
  streamCount = 0;
  readonly defaultContexts = new Map<number, Context>();
  readonly useCounts = new Map<number, number>();
}

export function devicesPerServer({ options, deviceCount }: Machine): number {
  return options.serverCount ? Math.ceil(deviceCount / options.serverCount) : CARDS_PER_SERVER;
}

/** A lone process sees every device. One of several sees those of its own server, as under `mpirun`. */
export function visibleDeviceCount(machine: Machine): number {
  return machine.processes.length === 1
    ? machine.deviceCount
    : Math.min(machine.deviceCount, devicesPerServer(machine));
}

export function serverOfRank({ options, processes }: Machine, rank: number): number {
  return Math.floor(options.serverCount ? (rank * options.serverCount) / processes.length : rank / CARDS_PER_SERVER);
}

export function serverOfProcess(machine: Machine): number {
  return serverOfRank(machine, machine.process.rank);
}

export function findDevice(machine: Machine, deviceId: number): number {
  if (deviceId < 0 || deviceId >= machine.deviceCount) {
    const text = message`There is no device ${deviceId}: Belay emulates ${machine.deviceCount}. Ask for more with --devices.`;
    refuse(machine, ACL.invalidDevice, crossDevice, text, { severity: 'warning' });
  }
  // Programs that pass their global rank as the id would fail on a real second server; here they get that device.
  const isLocalId = deviceId < devicesPerServer(machine);
  return isLocalId ? serverOfProcess(machine) * devicesPerServer(machine) + deviceId : deviceId;
}

export function defaultContext(machine: Machine, deviceId: number): Context {
  const { defaultContexts } = machine.process.state(ProcessRuntime);
  const context = defaultContexts.get(deviceId) ?? { deviceId, device: findDevice(machine, deviceId) };
  defaultContexts.set(deviceId, context);
  return context;
}

export function selectContext(machine: Machine, context: Context | undefined): void {
  machine.fiber.state(ThreadContext).current = context;
  machine.fiber.device = context?.device;
}

export function currentContext(machine: Machine): Context {
  const { current } = machine.fiber.state(ThreadContext);
  if (current) return current;
  const text = message`This thread has no current device. Each thread must call aclrtSetDevice or aclrtSetCurrentContext itself.`;
  return refuse(machine, ACL.noContext, crossDevice, text);
}

/** Null is the default stream; in a program that never selects a device, that of device 0. */
export function findStream(machine: Machine, handle: number): Stream {
  if (handle !== 0) return STREAM.resolve(machine, handle);
  const context = machine.fiber.state(ThreadContext).current ?? defaultContext(machine, 0);
  return (context.defaultStream ??= machine
    .state(Streams)
    .create(context.device, `default stream of device ${context.deviceId}`));
}

/** The stream, if this thread may queue work on it. */
export function streamForWork(machine: Machine, handle: number): Stream {
  const stream = findStream(machine, handle);
  const { current } = machine.fiber.state(ThreadContext);
  if (current && current.device !== stream.device) {
    refuse(machine, ACL.streamContext, crossDevice, foreignStream(stream.device, current.device));
  }
  return stream;
}

export function streamsOfDevice(machine: Machine, device: number): Stream[] {
  return machine
    .state(Streams)
    .all.filter((stream) => stream.device === device && stream.fiber.process === machine.process);
}
