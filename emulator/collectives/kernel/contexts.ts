/** What `GetHcclContext` points to: one rank's view of a communicator that the host has made. */
import type { Core } from '../../device/core';
import { Assemblies, type Assembly, type Membership } from '../../host/hccl/membership';
import { NOT_EMULATED, type Machine } from '../../machine/machine';
import { message } from '../../message';
import { commInitMismatch } from '../../rules/comm-init-mismatch';
import { Communicator } from '../communicator';

export interface KernelContext {
  readonly address: number;
  readonly rank: number;
  /** Apart from the host's, whose calls are counted when they are queued and not when they run. */
  readonly communicator: Communicator;
}

/** The layout of `HcclCombineOpParam`. */
const PARAM = {
  workspace: 0,
  rank: 16,
  rankCount: 20,
  windowBytes: 24,
  windowsIn: 32,
  windowsOut: 288,
  sizeBytes: 544,
};
const MAX_WINDOW_RANKS = 32;
const HARDWARE_WINDOW_BYTES = 200 << 20;
/** For all windows of a communicator. Those of eight ranks on hardware would fill most of Belay's memory. */
const ALL_WINDOWS_BYTES = 512 << 20;

export class KernelContexts {
  private readonly byAssembly = new Map<Assembly, KernelContext[]>();
  private readonly byAddress = new Map<number, KernelContext>();

  constructor(private readonly machine: Machine) {}

  of({ assembly, rank }: Membership): KernelContext {
    const contexts = this.byAssembly.get(assembly) ?? this.create(assembly);
    this.byAssembly.set(assembly, contexts);
    return contexts[rank];
  }

  /** A kernel may pass a copy of its context, so the first field names the original. */
  at(address: number): KernelContext | undefined {
    const { memory } = this.machine;
    return memory.find(address) && this.byAddress.get(memory.readPointer(address + PARAM.workspace));
  }

  private create(assembly: Assembly): KernelContext[] {
    const { memory } = this.machine;
    const communicator = new Communicator(this.machine, assembly.engine.communicator.options);
    const { rankCount } = communicator;
    const windowCount = 2 * Math.min(rankCount, MAX_WINDOW_RANKS);
    const windowBytes = Math.min(HARDWARE_WINDOW_BYTES, Math.floor(ALL_WINDOWS_BYTES / windowCount / 2 ** 20) << 20);
    // Static memory belongs to no device, so the kernels of all ranks may use it at once.
    const windows = memory.allocate(windowCount * windowBytes, 'static', { alignBytes: 512 }).address;
    return communicator.members.map((_, rank) => {
      const { address } = memory.allocate(PARAM.sizeBytes, 'static');
      memory.write64(address + PARAM.workspace, address);
      memory.write32(address + PARAM.rank, rank);
      memory.write32(address + PARAM.rankCount, rankCount);
      memory.write64(address + PARAM.windowBytes, windowBytes);
      for (let peer = 0; peer < windowCount / 2; peer++) {
        memory.write64(address + PARAM.windowsIn + 8 * peer, windows + 2 * peer * windowBytes);
        memory.write64(address + PARAM.windowsOut + 8 * peer, windows + (2 * peer + 1) * windowBytes);
      }
      const context = { address, rank, communicator };
      this.byAddress.set(address, context);
      return context;
    });
  }
}

export function findContext({ machine, grid }: Core, index: number): KernelContext {
  const { device } = machine.fiber;
  const seats = machine.state(Assemblies).live.filter((seat) => seat.device === device);
  const name = grid.launch.hcclGroups?.at(index);
  const seat = name === undefined ? seats.at(index) : seats.find(({ assembly }) => assembly.options.name === name);
  if (seat) return machine.state(KernelContexts).of(seat);
  if (name !== undefined && seats.length > 0) {
    const text = message`The operator's group is "${name}", but no communicator of device ${device ?? 0} has that name. Pass what HcclGetCommName gives.`;
    return machine.fail(commInitMismatch, text);
  }
  const text = message`The kernel asks for communicator ${index} of its device, which has ${seats.length}. Run it from a host program that makes one for each rank.`;
  return machine.fail(NOT_EMULATED, text);
}
