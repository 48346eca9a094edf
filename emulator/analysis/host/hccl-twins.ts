import { movesNothing, type CollectiveCall, type PeerCall } from '../../collectives/call';
import { extentOf } from '../../collectives/schedule';
import type { CallSite } from '../../compiler/model/ir';
import { refuse, requirePointers } from '../../host/acl/api';
import { checkRank, decodeCall, HCCL_CALL_NAMES, requireSupported } from '../../host/hccl/decode';
import { checkCountIsElements, operandsOf, requireStream } from '../../host/hccl/operands';
import { checkSameDevice, crossDevice } from '../../rules/cross-device';
import { groupCallMisuse, UNSTARTED_GROUP } from '../../rules/group-call-misuse';
import type { PathVariable, StaticTwins } from '../twin';
import { forAll, type HostCall, hostTwins } from './host-call';
import { bytesLeft, checkDeviceBuffer, checkStream, queueUse } from './queued-work';

/** Tells the twins which rank the code stands for, and hears what that rank does. */
export interface RankListener {
  /** For calls that ask for them. NaN unless one rank is being followed. */
  readonly rank: number;
  readonly rankCount: number;
  /** The code has made a communicator, or asked for its rank in one that came from elsewhere. */
  joins(call: HostCall, seat: Seat): void;
  /** Without `decoded`, for a call that cannot be compared with those of other ranks. */
  issues(call: HostCall, communicator: number, decoded?: CollectiveCall | PeerCall): void;
  leaves(call: HostCall, communicator: number): void;
  seatIn(communicator: number): Seat | undefined;
}

export interface Seat {
  readonly communicator: number;
  readonly rank: number;
  readonly rankCount: number;
  /** Undefined unless the code made the communicator itself. */
  readonly madeAt?: CallSite;
}

const GROUP_DEPTH: PathVariable<number | undefined> = { initial: 0, unknown: undefined };
/** These write the start of the receive buffer, whatever the rank and the count. */
const FILLS_EVERY_RANK = new Set(
  ['AllReduce', 'AllGather', 'ReduceScatter', 'Scatter', 'AlltoAll', 'Recv'].map((name) => `Hccl${name}`),
);
const MPI_COMM_WORLD = 1;
/** Beyond this the lists of blocks take too long to make while the user types. */
const MAX_RANKS = 1024;

export function createHcclTwins(listener: RankListener): StaticTwins {
  const init = (call: HostCall, rankCount: number, rank: number): void => {
    const communicator = call.create({ kind: 'communicator', device: call.device, rank, rankCount });
    call.write(call.values[call.values.length - 1], 'pointer', communicator);
    listener.joins(call, { communicator, rank, rankCount, madeAt: call.twin.site });
    requireSupported(call);
    checkRank(call, 'own', rank, rankCount);
  };
  const seatOf = (call: HostCall, handle: number): Pick<Seat, 'rank' | 'rankCount'> =>
    call.use('communicator', handle) ?? listener.seatIn(handle) ?? { rank: NaN, rankCount: NaN };

  return hostTwins({
    ...forAll(['MPI_Init', 'MPI_Finalize', 'MPI_Barrier'], () => 0),
    ...forAll(['MPI_Bcast', 'HcclGetRootInfo', 'HcclCommConfigInit'], (call, output) => call.forget(output)),
    MPI_Comm_rank: (call, comm, output) => call.write(output, 'i32', comm === MPI_COMM_WORLD ? listener.rank : NaN),
    MPI_Comm_size: (call, comm, output) =>
      call.write(output, 'i32', comm === MPI_COMM_WORLD ? listener.rankCount : NaN),

    ...forAll(['HcclCommInitRootInfo', 'HcclCommInitRootInfoConfig'], (call, rankCount, _info, rank) =>
      init(call, rankCount, rank),
    ),
    ...forAll(['HcclCommInitClusterInfo', 'HcclCommInitClusterInfoConfig'], (call, _path, rank) =>
      init(call, listener.rankCount, rank),
    ),
    ...forAll(['HcclGetRankId', 'HcclGetRankSize'], (call, communicator, output) => {
      call.forget(output, 4);
      if (!call.peek('communicator', communicator)) listener.joins(call, { ...listenerSeat(listener), communicator });
      const { rank, rankCount } = seatOf(call, communicator);
      call.write(output, 'u32', call.name === 'HcclGetRankId' ? rank : rankCount);
    }),
    HcclCommDestroy(call, communicator): void {
      listener.leaves(call, communicator);
      call.destroy('communicator', communicator);
    },

    HcclGroupStart(call): void {
      listener.issues(call, NaN);
      const depth = call.twin.get(GROUP_DEPTH);
      call.twin.set(GROUP_DEPTH, depth === undefined ? undefined : depth + 1);
      requireSupported(call);
    },
    HcclGroupEnd(call): void {
      const depth = call.twin.get(GROUP_DEPTH);
      if (depth === 0) refuse(call, 0, groupCallMisuse, UNSTARTED_GROUP);
      call.twin.set(GROUP_DEPTH, depth === undefined ? undefined : depth - 1);
    },
    HcclBatchSendRecv(call, _items, _count, communicator): void {
      listener.issues(call, communicator);
      requireSupported(call);
    },
    ...forAll(HCCL_CALL_NAMES, (call) => {
      const [communicator] = call.values.slice(-2);
      let decoded: CollectiveCall | PeerCall | undefined;
      try {
        decoded = checkCall(call, seatOf(call, communicator));
      } finally {
        listener.issues(call, communicator, decoded);
      }
    }),
  });
}

function listenerSeat({ rank, rankCount }: RankListener): Pick<Seat, 'rank' | 'rankCount'> {
  return { rank, rankCount };
}

function checkCall(call: HostCall, seat: Pick<Seat, 'rank' | 'rankCount'>): CollectiveCall | PeerCall {
  const [comm, stream] = call.values.slice(-2);
  const { rank } = seat;
  const rankCount = seat.rankCount <= MAX_RANKS ? seat.rankCount : NaN;
  requirePointers(call, 0, { comm });
  requireStream(call, stream);
  const device = checkStream(call, stream);
  const problem = checkSameDevice('comm', call.peek('communicator', comm)?.device ?? NaN, device);
  if (problem) refuse(call, 0, crossDevice, problem);
  const { name: callName, chip, report, readIntegers, argumentText } = call;
  const decoded = decodeCall(
    { name: callName, chip, report, readIntegers, argumentText, rank, rankCount, cardCounts: [] },
    call.values,
  );
  for (const { name, kind, address, type, ranges } of operandsOf(decoded, rank)) {
    const countElements = extentOf(ranges);
    if (!(countElements > 0)) {
      if (kind === 'writes' && FILLS_EVERY_RANK.has(call.name) && !movesNothing(decoded))
        queueUse(call, stream, kind, address);
      continue;
    }
    requirePointers(call, 0, { [name]: address });
    checkCountIsElements(call, name, type, countElements, bytesLeft(call, address));
    checkDeviceBuffer(call, { name, address, sizeBytes: countElements * type.sizeBytes }, device);
    for (const range of ranges.filter((each) => each.countElements > 0)) {
      queueUse(
        call,
        stream,
        kind,
        address + range.offsetElements * type.sizeBytes,
        range.countElements * type.sizeBytes,
      );
    }
  }
  return decoded;
}
