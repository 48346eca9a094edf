import type { CallSite } from '../compiler/model/ir';
import type { RelatedLocation } from '../finding';
import type { Machine } from '../machine/machine';
import type { Unwritten } from '../machine/memory';
import type { Range } from '../machine/range-map';
import { relatedAt, spanOf } from '../machine/sites';
import { message, type Message } from '../message';
import type { Rule } from './rule';
import { reportClobberedUse } from './source-clobbered';

export const uninitializedRead: Rule = {
  id: 'uninitialized-read',
  severity: 'warning',
  documentation: {
    summary: 'Data that was never written reaches an output, a reduction or a scalar.',
    explanation:
      'Fresh device memory, a buffer from `AllocTensor` and the padding of `DataCopyPad` hold stale bytes on a ' +
      'device, though Belay shows zeros. Belay follows them through copies and arithmetic, so computing on unused ' +
      'lanes is fine. It reports them when they are stored to GM and then read by the host or a collective, at the ' +
      'reduction or `GetValue` that they went through if there is one. A `GetValue` of them that no `SetValue` ' +
      'follows is reported at once. Bytes that only fill up the last datablock of a copy draw a hint. Write the data ' +
      'first, for instance with `Duplicate`, or leave it out with a count or mask.',
    faultyExample: 'DataCopy(x, xGm, 64);\nReduceSum(total, x, work, 128);',
    correctExample: 'DataCopy(x, xGm, 64);\nReduceSum(total, x, work, 64);',
    source: 'Ascend C API reference, AllocTensor, DataCopyPad',
  },
};

const ORIGINS: Readonly<Record<Unwritten['cause'], Message>> = {
  allocated: message`The memory is allocated here, with arbitrary contents.`,
  padding: message`This copy fills its last datablock with arbitrary bytes.`,
  clobbered: message`This call overwrites its sources.`,
};

/** The scalar unit has used the bytes at `site`. A reduction that they went through takes the blame. */
export function reportUnwrittenUse(
  machine: Machine,
  unwritten: Unwritten,
  site: CallSite | undefined,
  use: Message,
): void {
  if (unwritten.cause === 'clobbered') return reportClobberedUse(machine, { readAt: site, ...unwritten });
  if (unwritten.reducedAt) return reportReduced(machine, unwritten, relatedAt(site, message`The result is used here.`));
  const text = message`${use} on ${machine.fiber.label}, but that data was never written. On a device it is stale. Write it first, or leave it out.`;
  const severity = unwritten.isBeyondEnd ? 'hint' : 'warning';
  machine.report(uninitializedRead, text, { span: spanOf(site), severity, related: historyOf(unwritten, site) });
}

/**
 * Reports the bytes of a GM range that a kernel stored although they held no data, now that `reader` takes them.
 * Returns the parts of the range that nothing has stored to at all.
 */
export function reportStoredGaps(
  machine: Machine,
  address: number,
  sizeBytes: number,
  reader: CallSite | undefined,
): Range<Unwritten>[] {
  const ranges = machine.memory.unwritten.within(address, address + sizeBytes);
  const reported = new Set<Unwritten>();
  const readHere = relatedAt(reader, message`The output is read here.`);
  for (const { start, end, value } of ranges) {
    if (!value.stored || reported.has(value)) continue;
    reported.add(value);
    const { site, name, isFiller } = value.stored;
    const bytes = message`Bytes ${start - address} to ${end - address - 1} of the output`;
    const details = { span: spanOf(site), related: [...historyOf(value, site), ...readHere] };
    if (isFiller) {
      const text = message`${bytes} come from a part of ${name} that was never written. They only fill up a datablock; DataCopyPad would leave them out.`;
      machine.report(uninitializedRead, text, { ...details, severity: 'hint' });
    } else if (value.cause === 'clobbered') reportClobberedUse(machine, value);
    else if (value.reducedAt) reportReduced(machine, value, relatedAt(site, message`The result goes to GM here.`));
    else if (value.takenAt) {
      const text = message`GetValue reads data that was never written, and the next SetValue takes it to an output. On a device it is stale. Write it first, or leave it out.`;
      const related = [...historyOf(value, value.takenAt), ...relatedAt(site, message`The result goes to GM here.`)];
      machine.report(uninitializedRead, text, { span: spanOf(value.takenAt), related });
    } else {
      const text = message`${bytes} come from ${name}, where they rest on data that was never written. On a device they are stale. Write that data first, or copy less.`;
      machine.report(uninitializedRead, text, details);
    }
  }
  return ranges.filter(({ value }) => !value.stored);
}

function reportReduced(machine: Machine, unwritten: Unwritten, uses: readonly RelatedLocation[]): void {
  const text = message`This reduction takes in lanes that were never written, and its result is used. On a device they are stale. Mask them out, or fill them first with Duplicate.`;
  const related = [...historyOf(unwritten, unwritten.reducedAt), ...uses];
  machine.report(uninitializedRead, text, { span: spanOf(unwritten.reducedAt), related });
}

function historyOf({ cause, site, readAt }: Unwritten, reportedAt: CallSite | undefined): RelatedLocation[] {
  const firstRead = readAt === reportedAt ? [] : relatedAt(readAt, message`The unwritten data is first read here.`);
  return [...firstRead, ...relatedAt(site, ORIGINS[cause])];
}
