/** A collective's schedule as the Ranks view draws it. */
import { ALGORITHM_NAMES } from '../../../emulator/collectives/algorithms/catalogue';
import { evenProblem } from '../../../emulator/collectives/problem';
import { type LabelledRange, provenanceAfter } from '../../../emulator/collectives/provenance';
import {
  type BufferName,
  indexesBelow,
  OPERATIONS,
  type Schedule,
  type Transfer,
} from '../../../emulator/collectives/schedule';
import { scheduleWith, spreadOverServers } from '../../../emulator/collectives/select';
import { DEFAULT_CHIP } from '../../../emulator/machine/chips';
import { translated } from '../../../emulator/message';
import type { CollectiveRecord } from '../control/collective-record';
import { formatScalar } from '../values/scalars';
import type { Scope } from '../values/scope';
import { arrayOf, type Named, TYPES_BY_FORMAT } from '../values/value';
import type { CollectiveStep, Piece, RanksState, RankValuesQuery } from '../view-protocol';

/** With more ranks than this, the rows are too thin for text. */
const MAX_RANKS_WITH_VALUES = 16;
const VALUES_IN_PIECE = 8;
const MAX_VALUES_ON_DEMAND = 256;
const MAX_CUTS = 128;

export function describeStep(
  record: CollectiveRecord,
  wantedStep: number | undefined,
  focusedRank?: number,
): CollectiveStep {
  const { name, schedule, type, reduction, stepMicroseconds } = record.run;
  const { rankCount, steps } = schedule;
  const step = Math.max(0, Math.min(Math.floor(wantedStep ?? record.reachedStep), steps.length));
  const [now, atEnd] = [step, steps.length].map((count) => provenanceAfter(schedule, count));
  const transfers = step > 0 ? steps[step - 1].transfers() : [];
  const names = shownBuffers(schedule);
  const lengthOf = (buffer: BufferName): number =>
    Math.max(...indexesBelow(rankCount).map((rank) => schedule.lengthElements(rank, buffer)));

  function piecesOf(rank: number, buffer: BufferName, cuts: readonly number[]): Piece[] {
    return now[rank][buffer]
      .flatMap((range) => cutUp(range, cuts))
      .map(({ offsetElements, countElements, sources }) => {
        const final = atEnd[rank][buffer].findLast((range) => range.offsetElements <= offsetElements)?.sources;
        // What is left in the library's own buffer is a result only where it has gone through every rank.
        const isResult = buffer === 'receive' || (buffer === 'work' && sources.length === rankCount);
        const valueCount =
          rankCount <= MAX_RANKS_WITH_VALUES && sources.length > 0 ? Math.min(countElements, VALUES_IN_PIECE) : 0;
        return {
          firstIndex: offsetElements,
          countElements,
          sources,
          isFinal: isResult && sources.length > 0 && String(sources) === String(final),
          values: valuesInBuffer(record, step, rank, buffer, offsetElements, valueCount),
        };
      });
  }

  return {
    operation: name,
    algorithm: schedule.algorithm,
    details: [translated`${rankCount} ranks`, type.name, ...(reduction ? [reduction] : [])].join(', '),
    step,
    stepCount: steps.length,
    reachedStep: record.reachedStep,
    phase: step > 0 ? steps[step - 1].phase : '',
    movedBytes: transfers.reduce((sum, { countElements }) => sum + countElements * type.sizeBytes, 0),
    estimatedMicroseconds: step > 0 ? stepMicroseconds(step - 1) : undefined,
    rankCount,
    focusedRank,
    buffers: names.map((buffer) => {
      // Thin rows are clearer, and quicker to draw, when only this step's transfers cut them.
      const cuts = cutsOf(
        schedule,
        buffer,
        rankCount <= MAX_RANKS_WITH_VALUES ? steps.flatMap((each) => each.transfers()) : transfers,
      );
      const piecesByRank = indexesBelow(rankCount).map((rank) => piecesOf(rank, buffer, cuts[rank]));
      return { name: buffer, countElements: lengthOf(buffer), piecesByRank };
    }),
    transfers: transfers.map((transfer) => ({
      from: {
        rank: transfer.from,
        buffer: names.indexOf(transfer.fromBuffer),
        firstIndex: transfer.fromOffsetElements,
      },
      to: { rank: transfer.to, buffer: names.indexOf(transfer.toBuffer), firstIndex: transfer.toOffsetElements },
      countElements: transfer.countElements,
      reduces: transfer.reduces,
    })),
  };
}

export function describeRanks(
  record: CollectiveRecord | undefined,
  step: number | undefined,
  focusedRank?: number,
): RanksState {
  if (!record) return {};
  const { rankCount } = record.run.schedule;
  const operation = OPERATIONS.find((name) => name === record.run.schedule.operation);
  const problem = operation && evenProblem(operation, rankCount, { rankCount, elementBytes: 4, root: 0 });
  const cluster = { chip: DEFAULT_CHIP, servers: spreadOverServers(rankCount) };
  const algorithms = ALGORITHM_NAMES.filter((name) => problem && scheduleWith(name, problem, cluster));
  return { collective: describeStep(record, step, focusedRank), algorithms };
}

export function valuesOfRange(record: CollectiveRecord, query: RankValuesQuery): string[] {
  const { step, rank, firstIndex, countElements } = query;
  const buffer = shownBuffers(record.run.schedule).at(query.buffer);
  if (!buffer || rank >= record.run.schedule.rankCount) return [];
  return valuesInBuffer(record, step, rank, buffer, firstIndex, Math.min(countElements, MAX_VALUES_ON_DEMAND));
}

/** The buffers of the scope's own rank, as arrays. */
export function buffersOfCollective({ execution: { collective }, fiber }: Scope): Named[] {
  const participant = collective?.participantFor(fiber);
  if (!collective || !participant) return [];
  const { schedule, type } = collective.run;
  return (['send', 'work', 'receive'] as const).flatMap((name) => {
    const count = schedule.lengthElements(participant.rank, name);
    const value = { type: arrayOf(TYPES_BY_FORMAT[type.format], count), address: participant.buffers[name] };
    return count > 0 ? [{ name, value }] : [];
  });
}

export function valuesInBuffer(
  record: CollectiveRecord,
  step: number,
  rank: number,
  buffer: BufferName,
  first: number,
  count: number,
): string[] {
  return indexesBelow(count).flatMap((offset) => {
    const value = record.valueAfter(step, rank, buffer, first + offset);
    return value === undefined ? [] : [formatScalar(value, record.run.type.format)];
  });
}

function shownBuffers({ mainBuffer, steps }: Schedule): BufferName[] {
  const readsSend = steps.some((step) => step.transfers().some(({ fromBuffer }) => fromBuffer === 'send'));
  return [...new Set<BufferName>([...(readsSend ? (['send'] as const) : []), mainBuffer, 'receive'])];
}

/** Where any transfer starts or ends, so that each rank's pieces stay the same from step to step. */
function cutsOf({ rankCount, operation }: Schedule, buffer: BufferName, transfers: readonly Transfer[]): number[][] {
  const shared = new Set<number>();
  // In an all-to-all each rank has a layout of its own. Otherwise a few ranks share theirs, and so form columns.
  const cutsByRank = indexesBelow(rankCount).map(() =>
    operation === 'alltoall' || rankCount > MAX_RANKS_WITH_VALUES ? new Set<number>() : shared,
  );
  for (const transfer of transfers) {
    const { fromOffsetElements: from, toOffsetElements: to, countElements } = transfer;
    if (transfer.fromBuffer === buffer) cutsByRank[transfer.from].add(from).add(from + countElements);
    if (transfer.toBuffer === buffer) cutsByRank[transfer.to].add(to).add(to + countElements);
  }
  return cutsByRank.map((cuts) => (cuts.size > MAX_CUTS + 1 ? [] : [...cuts].sort((a, b) => a - b)));
}

function cutUp({ offsetElements, countElements, sources }: LabelledRange, cuts: readonly number[]): LabelledRange[] {
  const end = offsetElements + countElements;
  const starts = [offsetElements, ...cuts.filter((cut) => cut > offsetElements && cut < end)];
  return starts.map((start, index) => ({
    offsetElements: start,
    countElements: (starts.at(index + 1) ?? end) - start,
    sources,
  }));
}
