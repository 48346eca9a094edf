/** Queues collectives, sends and receives on streams, after the checks that need the run-time state. */
import { movesNothing, type CollectiveCall, type PeerCall } from '../../collectives/call';
import { extentOf } from '../../collectives/schedule';
import type { Task } from '../../machine/fiber';
import type { Machine } from '../../machine/machine';
import type { NativeTable } from '../../machine/native';
import { relatedAt } from '../../machine/sites';
import { message } from '../../message';
import { commConcurrentUse } from '../../rules/comm-concurrent-use';
import { checkSameDevice, crossDevice } from '../../rules/cross-device';
import { reservedArgument } from '../../rules/reserved-argument';
import { sendRecvUnpaired } from '../../rules/send-recv-unpaired';
import { Refusal, refuse, requirePointers, returningStatus } from '../acl/api';
import {
  bytesLeft,
  checkWritten,
  findAllocation,
  requireBuffer,
  requireDeviceBuffer,
  runtimeContext,
} from '../acl/buffers';
import { streamForWork } from '../acl/devices';
import { Hazards } from '../acl/hazards';
import { requireAligned } from '../acl/reduce-async';
import { ACL } from '../acl/status';
import { areOrdered, type Stream } from '../acl/stream';
import { decodeCall, decodePeerCall, HCCL_CALL_NAMES, requireSupported, type HcclContext } from './decode';
import { endGroup, enterGroup, startGroup, type PostedPeerCall } from './groups';
import { COMMUNICATOR, type Membership } from './membership';
import { checkCountIsElements, operandsOf, peerOperand, requireStream, toByteRanges, type Operand } from './operands';
import { HCCL } from './status';

/** The layout of `HcclSendRecvItem`. */
const ITEM = { direction: 0, buffer: 8, count: 16, type: 24, peer: 28, sizeBytes: 32 };

class FailureCountdown {
  callCount = 0;
}

export const collectiveNatives: NativeTable = returningStatus({
  ...Object.fromEntries(
    HCCL_CALL_NAMES.map((name) => [name, (machine: Machine, ...values: number[]) => call(machine, name, values)]),
  ),
  HcclBatchSendRecv(machine, items, itemCount, commHandle, streamHandle): void {
    const { membership, stream, context } = enter(machine, 'HcclBatchSendRecv', commHandle, streamHandle);
    requireSupported(context);
    enterGroup(machine, context.name, undefined);
    if (itemCount === 0) return;
    requireBuffer(machine, HCCL.pointer, {
      name: 'sendRecvInfo',
      address: items,
      sizeBytes: itemCount * ITEM.sizeBytes,
    });
    const calls = Array.from({ length: itemCount }, (_, index) =>
      readItem(machine, context, items + index * ITEM.sizeBytes),
    );
    const [selfSends, selfReceives] = ['send', 'receive'].map(
      (direction) => calls.filter((each) => each.peer === membership.rank && each.direction === direction).length,
    );
    if (selfSends !== selfReceives) {
      refuse(
        machine,
        HCCL.parameter,
        sendRecvUnpaired,
        message`Rank ${membership.rank} sends to itself ${selfSends} times in this batch, but receives from itself ${selfReceives} times.`,
      );
    }
    for (const each of calls) checkOperand(machine, stream, peerOperand(each));
    queuePeerCalls(
      machine,
      context.name,
      calls.map((each) => ({ membership, stream, call: each, site: machine.site })),
    );
  },
  HcclGroupStart(machine): void {
    requireSupported({ ...runtimeContext(machine, HCCL.pointer), name: 'HcclGroupStart', cardCounts: [] });
    startGroup(machine);
  },
  *HcclGroupEnd(machine): Task {
    const { peerCalls = [], joins = [] } = endGroup(machine) ?? {};
    for (const membership of joins) yield* membership.assembly.waitUntilComplete(membership);
    for (const stream of new Set(peerCalls.map((each) => each.stream))) {
      queuePeerCalls(
        machine,
        'HcclGroupEnd',
        peerCalls.filter((each) => each.stream === stream),
      );
    }
  },
});

function call(machine: Machine, name: string, values: readonly number[]): void {
  const [commHandle, streamHandle] = values.slice(-2);
  const { membership, stream, context } = enter(machine, name, commHandle, streamHandle);
  const decoded = decodeCall(context, values);
  if ('shape' in decoded) {
    enterGroup(machine, name, 'collectives');
    queueCollective(machine, membership, stream, decoded);
    return;
  }
  checkOperand(machine, stream, peerOperand(decoded));
  const posted = { membership, stream, call: decoded, site: machine.site };
  const group = enterGroup(machine, name, 'sends and receives');
  if (group) group.peerCalls.push(posted);
  else queuePeerCalls(machine, name, [posted]);
}

function enter(
  machine: Machine,
  name: string,
  commHandle: number,
  streamHandle: number,
): { membership: Membership; stream: Stream; context: HcclContext } {
  const membership = COMMUNICATOR.resolve(machine, commHandle);
  const { rank, assembly } = membership;
  const { communicator } = assembly.engine;
  if (machine.fiber.kind === 'thread' && !assembly.options.isSubCommunicator) machine.fiber.rank = rank;
  requireStream(machine, streamHandle);
  const stream = withStatus(HCCL.parameter, () => streamForWork(machine, streamHandle));
  const problem = checkSameDevice('comm', membership.device, stream.device);
  if (problem)
    refuse(machine, HCCL.parameter, crossDevice, problem, {
      related: relatedAt(membership.site, message`The communicator was made here.`),
    });
  const { failure } = machine.options;
  if (failure?.rank === rank && ++machine.state(FailureCountdown).callCount === failure.call)
    communicator.failedRank = rank;
  if (communicator.failedRank === rank) throw new Refusal(HCCL.internal, message`Rank ${rank} was made to fail.`);
  const cardCounts = communicator.options.servers.map((ranks) => ranks.length);
  return {
    membership,
    stream,
    context: { ...runtimeContext(machine, HCCL.pointer), name, rank, rankCount: communicator.rankCount, cardCounts },
  };
}

function withStatus<Result>(status: number, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof Refusal ? new Refusal(status, error.reason) : error;
  }
}

function queueCollective(machine: Machine, membership: Membership, stream: Stream, collective: CollectiveCall): void {
  const { rank } = membership;
  const { name, type, shape, receive } = collective;
  const operands = operandsOf(collective, rank);
  if (movesNothing(collective)) return;
  if (shape.operation === 'reduce') requirePointers(machine, HCCL.pointer, { recvBuf: receive });
  for (const operand of operands) {
    checkOperand(machine, stream, operand);
    if (collective.reduction) requireAligned(machine, HCCL.parameter, operand, type);
  }
  stream.submit((target) => {
    const task = membership.assembly.engine.communicator.issue(rank, collective, target.fiber);
    enqueue(machine, name, target, [membership], operands, task);
  });
}

function queuePeerCalls(machine: Machine, name: string, allCalls: readonly PostedPeerCall[]): void {
  const posted = allCalls.filter((each) => each.call.countElements > 0);
  if (posted.length === 0) return;
  posted[0].stream.submit((stream) => issuePeerCalls(machine, name, posted, stream));
}

function issuePeerCalls(machine: Machine, name: string, posted: readonly PostedPeerCall[], stream: Stream): void {
  const memberships = [...new Set(posted.map((each) => each.membership))];
  const tasks = memberships.map((membership) =>
    membership.assembly.engine.peers.issue(
      membership.rank,
      posted.filter((each) => each.membership === membership),
      stream.fiber,
    ),
  );
  enqueue(
    machine,
    name,
    stream,
    memberships,
    posted.map((each) => peerOperand(each.call)),
    startTogether(tasks),
  );
}

/** Each task arrives at its communicator before any of them waits. */
function* startTogether(tasks: readonly Task[]): Task {
  const firstSteps = tasks.map((task) => task.next());
  for (const [index, task] of tasks.entries()) {
    const step = firstSteps[index];
    if (!step.done) yield step.value;
    yield* task;
  }
}

function enqueue(
  machine: Machine,
  name: string,
  stream: Stream,
  memberships: readonly Membership[],
  operands: readonly Operand[],
  task: Task,
): void {
  const work = stream.enqueue(name, function* (self): Task {
    for (const operand of operands.filter(({ kind }) => kind === 'reads')) {
      for (const range of toByteRanges(operand)) checkWritten(machine, self, { name: operand.name, ...range });
    }
    yield* task;
    if (memberships.some(({ assembly, rank }) => assembly.engine.communicator.abortedRanks.has(rank)))
      stream.pendingError = ACL.aiCpuException;
  });
  for (const membership of memberships) {
    const { latestWork } = membership;
    if (latestWork && !areOrdered(latestWork, work)) {
      const text = message`${name} may run at the same time as ${latestWork.name}, which uses the same communicator on ${latestWork.stream.fiber.name}. Use one stream, or order the two with an event.`;
      machine.report(commConcurrentUse, text, {
        related: relatedAt(latestWork.site, message`${latestWork.name} was queued here.`),
      });
    }
    membership.latestWork = work;
  }
  for (const operand of operands) machine.state(Hazards).record(work, operand.kind, toByteRanges(operand));
}

function checkOperand(machine: Machine, stream: Stream, { name, address, type, ranges }: Operand): void {
  const countElements = extentOf(ranges);
  if (countElements === 0) return;
  requirePointers(machine, HCCL.pointer, { [name]: address });
  const availableBytes = bytesLeft(findAllocation(machine, HCCL.parameter, name, address), address);
  checkCountIsElements(machine, name, type, countElements, availableBytes);
  requireDeviceBuffer(machine, HCCL.parameter, { name, address, sizeBytes: countElements * type.sizeBytes }, stream);
}

function readItem(machine: Machine, context: HcclContext, item: number): PeerCall {
  const { memory } = machine;
  const direction = (['send', 'receive'] as const).at(memory.readInt32(item + ITEM.direction) >>> 0);
  if (!direction)
    return refuse(
      machine,
      HCCL.parameter,
      reservedArgument,
      message`An item's sendRecvType is neither HCCL_SEND nor HCCL_RECV.`,
    );
  const [address, count] = [memory.readPointer(item + ITEM.buffer), memory.readPointer(item + ITEM.count)];
  return decodePeerCall(
    context,
    direction,
    address,
    count,
    memory.readInt32(item + ITEM.type),
    memory.readInt32(item + ITEM.peer) >>> 0,
  );
}
