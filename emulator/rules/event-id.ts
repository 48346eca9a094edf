import type { HardEvent } from '../instructions/hardware';
import type { Known } from '../instructions/instruction';
import { message } from '../message';
import { type KernelContext } from './kernel-rule';
import type { Rule } from './rule';

const FIRST_SYSTEM_ID = 6;

export const eventId: Rule = {
  id: 'event-id',
  severity: 'error',
  documentation: {
    summary: 'An event id is out of range, or all ids of one kind are in use.',
    explanation:
      'Each pair of pipes has 8 event ids, or 4 on 910. `AllocEventID` holds one, and so does each queue buffer ' +
      'that is enqueued, or freed and not yet allocated again. Beyond that the kernel hangs. Release ids, call ' +
      '`FreeAllEvent` on queues that are done, or use fewer buffers at one position. ' +
      'A constant id of 6 or 7 draws a hint, because the system may use those.',
    faultyExample: 'SetFlag<HardEvent::MTE2_V>(8);',
    correctExample: 'SetFlag<HardEvent::MTE2_V>(pipe.FetchEventID(HardEvent::MTE2_V));',
    source: 'Ascend C API reference, SetFlag, AllocEventID',
  },
};

export function checkEventId(id: Known, context: KernelContext): void {
  const { eventIdCount } = context.chip;
  if (id === undefined || (id >= 0 && id < eventIdCount)) return;
  context.report(
    eventId,
    message`The event id is ${id}, but ${context.chip.socVersion} has only 0 to ${eventIdCount - 1}. Take one with FetchEventID or AllocEventID.`,
  );
}

/** For an id that the source itself spells out. */
export function checkFixedEventId(id: Known, context: KernelContext): void {
  if (id === undefined || id < FIRST_SYSTEM_ID || id >= context.chip.eventIdCount) return;
  const text = message`The system may use the event id ${id} itself. Take one with FetchEventID or AllocEventID.`;
  context.report(eventId, text, { severity: 'hint' });
}

export function reportEventIdsExhausted(event: HardEvent, context: KernelContext): void {
  context.report(
    eventId,
    message`All ${context.chip.eventIdCount} ${event.name} event ids are in use. Call ReleaseEventID or FreeAllEvent, or use fewer queue buffers at this position.`,
  );
}
