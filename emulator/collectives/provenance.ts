import { indexesBelow, type BufferName, type Range, type Schedule, type Transfer } from './schedule';

export interface LabelledRange extends Range {
  /** The ranks whose data is in it, ascending. Empty where the collective has put nothing yet. */
  readonly sources: readonly number[];
}

/** For each rank and buffer, ranges that cover the buffer in order. */
export type Provenance = Record<BufferName, LabelledRange[]>[];

/** Whose data is where once `stepCount` steps are done. The stores count as part of the last step. */
export function provenanceAfter(schedule: Schedule, stepCount: number): Provenance {
  const provenance = indexesBelow(schedule.rankCount).map((rank) => {
    const whole = (buffer: BufferName, sources: number[]): LabelledRange[] =>
      [{ offsetElements: 0, countElements: schedule.lengthElements(rank, buffer), sources }].filter(isNotEmpty);
    return { send: whole('send', [rank]), receive: whole('receive', []), work: whole('work', []) };
  });
  const apply = (transfers: readonly Transfer[]): void => {
    for (const transfer of transfers) applyTransfer(provenance, transfer);
  };
  apply(schedule.loads);
  for (const step of schedule.steps.slice(0, stepCount)) apply(step.transfers());
  if (stepCount >= schedule.steps.length) apply(schedule.stores);
  return provenance;
}

function applyTransfer(provenance: Provenance, transfer: Transfer): void {
  const { fromOffsetElements, toOffsetElements, countElements } = transfer;
  const target = provenance[transfer.to][transfer.toBuffer];
  const source = provenance[transfer.from][transfer.fromBuffer];
  const arriving = clip(source, fromOffsetElements, fromOffsetElements + countElements).flatMap((range) => {
    const offsetElements = range.offsetElements - fromOffsetElements + toOffsetElements;
    if (!transfer.reduces) return [{ ...range, offsetElements }];
    return clip(target, offsetElements, offsetElements + range.countElements).map((present) => ({
      ...present,
      sources: [...present.sources, ...range.sources].sort((a, b) => a - b),
    }));
  });
  const ranges = [
    ...clip(target, 0, toOffsetElements),
    ...arriving,
    ...clip(target, toOffsetElements + countElements, Infinity),
  ];
  provenance[transfer.to][transfer.toBuffer] = joinAlike(ranges);
}

function clip(ranges: readonly LabelledRange[], start: number, end: number): LabelledRange[] {
  return ranges
    .map(({ offsetElements, countElements, sources }) => {
      const first = Math.max(offsetElements, start);
      return { offsetElements: first, countElements: Math.min(offsetElements + countElements, end) - first, sources };
    })
    .filter(isNotEmpty);
}

function joinAlike(ranges: readonly LabelledRange[]): LabelledRange[] {
  const joined: LabelledRange[] = [];
  for (const range of ranges) {
    const last = joined.at(-1);
    const isAlike =
      last?.sources.length === range.sources.length &&
      last.sources.every((rank, index) => rank === range.sources[index]);
    if (isAlike) joined[joined.length - 1] = { ...last, countElements: last.countElements + range.countElements };
    else joined.push(range);
  }
  return joined;
}

function isNotEmpty(range: Range): boolean {
  return range.countElements > 0;
}
