/** Runs a schedule on made-up data, and compares what arrives with the result worked out directly. */
import { createIsolatedHost } from '../machine/isolated-host';
import { Machine } from '../machine/machine';
import type { Memory } from '../machine/memory';
import { combine, isFloat, readElement, writeElement, type ElementType, type Reduction } from './elements';
import { executeCollective } from './execute';
import type { Problem } from './problem';
import { indexesBelow, type Range, type Schedule } from './schedule';

/** A range of a receive buffer, and the places in send buffers that are copied or reduced into it. */
interface Outcome extends Range {
  readonly sources: readonly { readonly rank: number; readonly offsetElements: number }[];
}

/** Inputs repeat, so that long vectors are quick to make and to compare. A prime, to fall out of step with slices. */
const PERIOD_ELEMENTS = 1021;

/** Keeps one machine for many schedules, since making its memory costs more than a small collective. */
export class Verifier {
  private readonly machine = new Machine({ host: createIsolatedHost() });

  /** Throws `OutOfMemory` when the ranks' buffers do not fit in 4 GiB. */
  verify(problem: Problem, schedule: Schedule, type: ElementType, reduction: Reduction): boolean {
    const { memory } = this.machine;
    const isRight = runAndCompare(this.machine, problem, schedule, type, reduction);
    for (const buffer of memory.liveAllocations()) if (buffer.kind === 'host') memory.free(buffer);
    return isRight;
  }
}

function runAndCompare(
  machine: Machine,
  problem: Problem,
  schedule: Schedule,
  type: ElementType,
  reduction: Reduction,
): boolean {
  const { memory } = machine;
  const participants = indexesBelow(problem.rankCount).map((rank) => {
    const [send, receive] = (['send', 'receive'] as const).map(
      (buffer) => memory.allocate(schedule.lengthElements(rank, buffer) * type.sizeBytes, 'host').address,
    );
    return { rank, device: rank, site: undefined, caller: machine.fiber, buffers: { send, receive, work: 0 } };
  });
  const inputAt = (rank: number, index: number): number =>
    makeInput(type, reduction, problem.rankCount, rank, index % PERIOD_ELEMENTS);
  for (const { rank, buffers } of participants) {
    fill(memory, type, buffers.send, schedule.lengthElements(rank, 'send'), (index) => inputAt(rank, index));
  }
  const names = { name: problem.operation, communicatorName: '' };
  executeCollective(machine, { ...names, schedule, type, reduction, participants, stepMicroseconds: () => 0 });

  const scratch = memory.allocate(type.sizeBytes, 'host').address;
  const stored = (value: number | bigint): number | bigint => {
    writeElement(memory, type, scratch, value);
    return readElement(memory, type, scratch);
  };
  const resultsByStart = new Map<string, (number | bigint)[]>();
  const directResult = ({ sources, countElements }: Outcome): (number | bigint)[] => {
    const key = `${sources[0].rank} ${sources[0].offsetElements} ${countElements}`;
    const values =
      resultsByStart.get(key) ??
      indexesBelow(Math.min(countElements, PERIOD_ELEMENTS)).map((index) =>
        sources
          .map(({ rank, offsetElements }) => stored(inputAt(rank, offsetElements + index)))
          .reduce((left, right) => stored(combine(type, reduction, left, right))),
      );
    resultsByStart.set(key, values);
    return values;
  };
  return participants.every(({ rank, buffers }) =>
    outcomesOf(problem, rank).every((outcome) => {
      const address = buffers.receive + outcome.offsetElements * type.sizeBytes;
      return (
        directResult(outcome).every(
          (value, index) => readElement(memory, type, address + index * type.sizeBytes) === value,
        ) && repeats(memory, address, outcome.countElements * type.sizeBytes, PERIOD_ELEMENTS * type.sizeBytes)
      );
    }),
  );
}

/** The definition of each operation. */
function outcomesOf(problem: Problem, rank: number): Outcome[] {
  const { operation, root, rankCount } = problem;
  const from = (ranks: readonly number[], offsetElements: number): Outcome['sources'] =>
    ranks.map((source) => ({ rank: source, offsetElements }));
  if (problem.operation === 'alltoall') {
    return problem.receiveBlocks[rank].map((block, peer) => ({
      ...block,
      sources: from([peer], problem.sendBlocks[peer][rank].offsetElements),
    }));
  }
  if ((operation === 'reduce' || operation === 'gather') && rank !== root) return [];
  const senders = operation === 'broadcast' || operation === 'scatter' ? [root] : indexesBelow(rankCount);
  if ('countElements' in problem) {
    return [{ offsetElements: 0, countElements: problem.countElements, sources: from(senders, 0) }];
  }
  if (operation === 'allgather' || operation === 'gather') {
    return problem.blocks.map((block, owner) => ({ ...block, sources: from([owner], 0) }));
  }
  const { offsetElements, countElements } = problem.blocks[rank];
  return [{ offsetElements: 0, countElements, sources: from(senders, offsetElements) }];
}

/** Values whose reduction is the same in any order, and to which each rank matters for some elements. */
function makeInput(type: ElementType, reduction: Reduction, rankCount: number, rank: number, index: number): number {
  let bits = Math.imul(rank + 1, 0x9e3779b1) ^ Math.imul(index + 1, 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 15), 0x2c1b3c6d);
  bits ^= bits >>> 13;
  const isDecisive = index % (rankCount + 1) === rank;
  if (reduction === 'and') return Number(!isDecisive);
  if (reduction === 'or') return Number(isDecisive);
  if (reduction === 'xor' || type.format === 'bool') return bits & 1;
  if (!isFloat(type)) return reduction === 'prod' ? bits | 1 : bits;
  const sign = bits < 0 ? -1 : 1;
  if (reduction === 'prod') return sign * (isDecisive ? 3 : 1);
  // bfloat16 holds every integer up to 256, and no partial sum may pass that.
  return sign * (isDecisive ? 1 + (bits & 63) : (bits & 0xffff) % (1 + Math.floor(192 / rankCount)));
}

function fill(
  memory: Memory,
  type: ElementType,
  address: number,
  count: number,
  valueAt: (index: number) => number,
): void {
  for (let index = 0; index < Math.min(count, PERIOD_ELEMENTS); index++) {
    writeElement(memory, type, address + index * type.sizeBytes, valueAt(index));
  }
  for (let done = PERIOD_ELEMENTS; done < count; done *= 2) {
    memory.u8.copyWithin(
      address + done * type.sizeBytes,
      address,
      address + Math.min(done, count - done) * type.sizeBytes,
    );
  }
}

function repeats({ view, u8 }: Memory, address: number, sizeBytes: number, periodBytes: number): boolean {
  const end = address + sizeBytes;
  let at = address + periodBytes;
  for (; at + 4 <= end; at += 4) if (view.getInt32(at, true) !== view.getInt32(at - periodBytes, true)) return false;
  for (; at < end; at++) if (u8[at] !== u8[at - periodBytes]) return false;
  return true;
}
