import type { Machine } from '../machine/machine';
import { reduceElements } from './elements';
import {
  COLLECTIVE_BEGAN,
  COLLECTIVE_ENDED,
  COLLECTIVE_STEP_BEGAN,
  COLLECTIVE_STEP_ENDED,
  type CollectiveRun,
  type Participant,
} from './events';
import type { Transfer } from './schedule';

/** Moves the data, one step at a time. Each participant's `work` buffer is provided here. */
export function executeCollective({ memory, events }: Machine, request: CollectiveRun): void {
  const { schedule, type, reduction = 'sum' } = request;
  const workBuffers = request.participants.map(({ rank }) =>
    memory.allocate(schedule.lengthElements(rank, 'work') * type.sizeBytes, 'host'),
  );
  const participants = request.participants.map((participant, index) => ({
    ...participant,
    buffers: { ...participant.buffers, work: workBuffers[index].address },
  }));
  const run = { ...request, participants };
  const buffersByRank: Participant['buffers'][] = [];
  for (const { rank, buffers } of participants) buffersByRank[rank] = buffers;

  const move = (transfers: readonly Transfer[]): void => {
    for (const transfer of transfers) {
      const source = buffersByRank[transfer.from][transfer.fromBuffer] + transfer.fromOffsetElements * type.sizeBytes;
      const target = buffersByRank[transfer.to][transfer.toBuffer] + transfer.toOffsetElements * type.sizeBytes;
      const sizeBytes = transfer.countElements * type.sizeBytes;
      if (transfer.reduces) reduceElements(memory, type, reduction, target, source, transfer.countElements);
      else memory.copy(target, source, sizeBytes);
      if (transfer.toBuffer === 'receive') memory.markWritten(target, sizeBytes);
    }
  };

  move(schedule.loads);
  events.emit(COLLECTIVE_BEGAN, run);
  schedule.steps.forEach((step, stepIndex) => {
    const event = { run, stepIndex, transfers: step.transfers() };
    events.emit(COLLECTIVE_STEP_BEGAN, event);
    move(event.transfers);
    events.emit(COLLECTIVE_STEP_ENDED, event);
  });
  move(schedule.stores);
  events.emit(COLLECTIVE_ENDED, run);
  for (const buffer of workBuffers) memory.free(buffer);
}
