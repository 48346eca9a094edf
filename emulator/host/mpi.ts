/** The part of MPI that HCCL programs use to start up. Each process is one rank of the world, the only communicator. */
import { describeRanks } from '../collectives/communicator';
import { REDUCTIONS, reduceElements, type ElementType } from '../collectives/elements';
import type { Fiber, Task } from '../machine/fiber';
import { NOT_EMULATED, type Machine } from '../machine/machine';
import type { NativeTable } from '../machine/native';
import { message } from '../message';
import { collectiveMismatch } from '../rules/collective-mismatch';
import { output32, refuse, returningStatus } from './acl/api';
import { requireBuffer } from './acl/buffers';
import { serverOfProcess } from './acl/devices';
import { dtypeUnsupported, outOfBounds } from './acl/shared-rules';
import { checkRank, HCCL_TYPES } from './hccl/decode';

interface Letter {
  readonly from: number;
  readonly to: number;
  readonly tag: number;
  readonly bytes: Uint8Array;
}

interface Meeting {
  /** The call and the arguments that all ranks must agree on. */
  readonly description: string;
  readonly contributions: Map<number, Uint8Array>;
}

const MPI_ERROR = 1;
const IN_PLACE = 1;
const ANY = -1;

class World {
  readonly meetings = new Map<number, Meeting>();
  readonly letters: Letter[] = [];
}

class ProcessState {
  isInitialized = false;
  meetingCount = 0;
  /** A request is an index into this, from 1. */
  readonly requests: Task[] = [];
}

export const mpiNatives: NativeTable = {
  ...returningStatus({
    MPI_Init: initialize,
    MPI_Init_thread(machine, _argc, _argv, required, provided): void {
      initialize(machine);
      output32(machine, provided, required, MPI_ERROR);
    },
    MPI_Initialized: (machine, output) =>
      output32(machine, output, Number(machine.process.state(ProcessState).isInitialized), MPI_ERROR),
    MPI_Finalize: (machine) => void (machine.process.state(ProcessState).isInitialized = false),
    MPI_Abort: (machine, _comm, exitCode) => machine.exit(exitCode),
    MPI_Comm_rank: (machine, _comm, output) => output32(machine, output, machine.process.rank, MPI_ERROR),
    MPI_Comm_size: (machine, _comm, output) => output32(machine, output, machine.processes.length, MPI_ERROR),
    MPI_Get_processor_name(machine, address, lengthOutput): void {
      const name = `server-${serverOfProcess(machine)}`;
      requireBuffer(machine, MPI_ERROR, { name: 'name', address, sizeBytes: name.length + 1 });
      machine.memory.writeString(address, name);
      output32(machine, lengthOutput, name.length, MPI_ERROR);
    },

    *MPI_Barrier(machine): Task {
      yield* meet(machine, 'MPI_Barrier()', new Uint8Array());
    },
    *MPI_Bcast(machine, address, count, type, root): Task {
      yield* broadcast(machine, address, count, type, root);
    },
    MPI_Ibcast(machine, address, count, type, root, _comm, output): void {
      output32(
        machine,
        output,
        machine.process.state(ProcessState).requests.push(broadcast(machine, address, count, type, root)),
        MPI_ERROR,
      );
    },
    *MPI_Wait(machine, request): Task {
      yield* machine.process.state(ProcessState).requests[machine.memory.readInt32(request) - 1] ?? [];
      output32(machine, request, 0, MPI_ERROR);
    },
    *MPI_Allreduce(machine, send, receive, count, type, op): Task {
      yield* reduce(machine, send, receive, count, type, op, undefined);
    },
    MPI_Reduce: reduce,
    *MPI_Allgather(machine, send, _sendCount, _sendType, receive, count, type): Task {
      yield* gather(machine, send, receive, count * findType(machine, type).sizeBytes, undefined);
    },
    *MPI_Gather(machine, send, sendCount, sendType, receive, count, type, root): Task {
      const sizeBytes =
        send === IN_PLACE
          ? count * findType(machine, type).sizeBytes
          : sendCount * findType(machine, sendType).sizeBytes;
      yield* gather(machine, send, receive, sizeBytes, root);
    },

    MPI_Send(machine, address, count, type, to, tag): void {
      checkRank(machine, 'destination', to >>> 0, machine.processes.length);
      const bytes = read(machine, address, count * findType(machine, type).sizeBytes);
      machine.state(World).letters.push({ from: machine.process.rank, to, tag, bytes });
    },
    MPI_Recv: receiveLetter,
  }),
  MPI_Wtime: (machine) => machine.scheduler.nowNanoseconds / 1e9,
};

function initialize(machine: Machine): void {
  machine.process.state(ProcessState).isInitialized = true;
}

/** Contributes at once, so that calls meet in the order in which they were made. The task gives all contributions. */
function meet(machine: Machine, description: string, bytes: Uint8Array): Task<Uint8Array[]> {
  const { process, processes } = machine;
  const { meetings } = machine.state(World);
  const number = ++process.state(ProcessState).meetingCount;
  const meeting = meetings.get(number) ?? { description, contributions: new Map<number, Uint8Array>() };
  const { contributions } = meeting;
  if (meeting.description !== description) {
    const [first] = contributions.keys();
    machine.fail(
      collectiveMismatch,
      message`Rank ${process.rank} calls ${description}, but rank ${first} calls ${meeting.description}.`,
    );
  }
  if (contributions.set(process.rank, bytes).size < processes.length) meetings.set(number, meeting);
  else meetings.delete(number);
  const absent = (): number[] => processes.map(({ rank }) => rank).filter((rank) => !contributions.has(rank));
  return (function* (): Task<Uint8Array[]> {
    yield {
      isOver: () => contributions.size === processes.length,
      describe: () => message`${describeRanks(absent())} in ${description}`,
      blockers: () => threadsOf(machine, absent()),
    };
    return [...contributions].sort(([a], [b]) => a - b).map(([, each]) => each);
  })();
}

function broadcast(machine: Machine, address: number, count: number, type: number, root: number): Task {
  checkRank(machine, 'root', root >>> 0, machine.processes.length);
  const sizeBytes = count * findType(machine, type).sizeBytes;
  const meeting = meet(machine, `MPI_Bcast(${sizeBytes} bytes, root ${root})`, read(machine, address, sizeBytes));
  return (function* (): Task {
    write(machine, address, (yield* meeting)[root]);
  })();
}

function* reduce(
  machine: Machine,
  send: number,
  receive: number,
  count: number,
  typeCode: number,
  op: number,
  root: number | undefined,
): Task {
  const { memory, process } = machine;
  const type = findType(machine, typeCode);
  const reduction = REDUCTIONS.at(op) ?? machine.fail(NOT_EMULATED, message`MPI operation ${op} is not emulated.`);
  const sizeBytes = count * type.sizeBytes;
  const description = `MPI_Reduce(${count} ${type.name}, ${reduction}, root ${root ?? 'all'})`;
  const [first, ...others] = yield* meet(
    machine,
    description,
    read(machine, send === IN_PLACE ? receive : send, sizeBytes),
  );
  if ((root ?? process.rank) !== process.rank) return;
  write(machine, receive, first);
  const scratch = memory.allocate(sizeBytes, 'host');
  for (const other of others) {
    write(machine, scratch.address, other);
    reduceElements(memory, type, reduction, receive, scratch.address, count);
  }
  memory.free(scratch);
}

function* gather(machine: Machine, send: number, receive: number, sizeBytes: number, root: number | undefined): Task {
  const { rank } = machine.process;
  const own = read(machine, send === IN_PLACE ? receive + rank * sizeBytes : send, sizeBytes);
  const blocks = yield* meet(machine, `MPI_Gather(${sizeBytes} bytes, root ${root ?? 'all'})`, own);
  if ((root ?? rank) === rank) blocks.forEach((block, index) => write(machine, receive + index * sizeBytes, block));
}

function* receiveLetter(
  machine: Machine,
  address: number,
  count: number,
  type: number,
  from: number,
  tag: number,
  _comm: number,
  status: number,
): Task {
  const { letters } = machine.state(World);
  const { rank } = machine.process;
  const find = (): number =>
    letters.findIndex((each) => each.to === rank && [ANY, each.from].includes(from) && [ANY, each.tag].includes(tag));
  yield {
    isOver: () => find() >= 0,
    describe: () => message`a message in MPI_Recv`,
    blockers: () => threadsOf(machine, [from]),
  };
  const [letter] = letters.splice(find(), 1);
  const roomBytes = count * findType(machine, type).sizeBytes;
  if (letter.bytes.length > roomBytes)
    refuse(
      machine,
      MPI_ERROR,
      outOfBounds,
      message`The message has ${letter.bytes.length} bytes, but MPI_Recv has room for ${roomBytes}.`,
    );
  write(machine, address, letter.bytes);
  if (status !== 0)
    [letter.from, letter.tag, 0].forEach((field, index) => output32(machine, status + 4 * index, field, MPI_ERROR));
}

function threadsOf(machine: Machine, ranks: readonly number[]): Fiber[] {
  return machine.scheduler.fibers.filter((fiber) => fiber.kind === 'thread' && ranks.includes(fiber.process.rank));
}

function findType(machine: Machine, code: number): ElementType {
  return HCCL_TYPES[code] ?? refuse(machine, MPI_ERROR, dtypeUnsupported, message`${code} is not an MPI datatype.`);
}

function read(machine: Machine, address: number, sizeBytes: number): Uint8Array {
  if (sizeBytes > 0) requireBuffer(machine, MPI_ERROR, { name: 'buffer', address, sizeBytes });
  return machine.memory.bytes(address, sizeBytes).slice();
}

function write(machine: Machine, address: number, bytes: Uint8Array): void {
  if (bytes.length === 0) return;
  requireBuffer(machine, MPI_ERROR, { name: 'buffer', address, sizeBytes: bytes.length });
  machine.memory.u8.set(bytes, address);
}
