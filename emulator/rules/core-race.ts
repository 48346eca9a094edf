import type { Machine } from '../machine/machine';
import { message, type Message } from '../message';
import { describeHarmless, describeLater, detailsOf, type Race } from './race';
import type { Rule } from './rule';

export const coreRace: Rule = {
  id: 'core-race',
  severity: 'error',
  documentation: {
    summary: 'Two cores touch the same GM bytes, one of them writes, and nothing orders them.',
    explanation:
      'Cores run at the same time, so the last writer wins and a reader sees old or new data by chance. Give each core ' +
      'its own range, add with `SetAtomicAdd`, or put `SyncAll` or a cross-core flag between the accesses. A copy that ' +
      "is rounded up to 32 bytes can reach into the next core's range; `DataCopyPad` writes exactly. Writes of the " +
      'same values draw a warning, and so do scalar writes by two cores to one 64-byte cache line, since each core ' +
      'writes the whole line back. A loop that polls integers in GM counts as waiting for the core that wrote them.',
    faultyExample: 'DataCopy(zGm, z, 128); // on every core',
    correctExample: 'DataCopy(zGm[GetBlockIdx() * 128], z, 128);',
    source: 'Ascend C API reference, SyncAll, DataCacheCleanAndInvalid',
  },
};

export function reportCoreRace(machine: Machine, race: Race): void {
  const { kind, apiName, coreName } = race.earlier;
  const other =
    kind === 'read'
      ? message`${apiName} on ${coreName} reads them, with no order between the two.`
      : message`${apiName} on ${coreName} writes them, with no order between the two.`;
  machine.report(coreRace, message`${describeLater(race)} ${other} ${adviceFor(race)}`, detailsOf(race));
}

function adviceFor(race: Race): Message {
  if (race.harm !== 'likely') return describeHarmless(race);
  return race.earlier.kind === 'write' && race.later.kind === 'write'
    ? message`Give each core its own range, with DataCopyPad for a length that is no multiple of 32 bytes, or use SetAtomicAdd.`
    : message`Put SyncAll or a cross-core flag between them.`;
}

export function reportSharedCacheLine(machine: Machine, race: Race): void {
  const other = message`${race.earlier.coreName} writes to the same 64-byte cache line, and each writes the whole line back, so one update can be lost. Keep them 64 bytes apart, or write with DataCopyPad.`;
  machine.report(coreRace, message`${describeLater(race)} ${other}`, { ...detailsOf(race), severity: 'warning' });
}
