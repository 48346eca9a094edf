import { translated } from '../../../emulator/message';
import type { Execution } from '../control/execution';
import type { Locations } from '../locations';
import { waitOf } from '../stacks';
import type { Waiter } from '../view-protocol';

/** Who waits for whom, if nothing can go on. The causes come first, and those that only wait for them last. */
export function describeDeadlock({ machine }: Execution, locations: Locations): Waiter[] | undefined {
  const busy = machine.scheduler.fibers.filter(({ wait }) => !wait?.isIdle);
  if (busy.length === 0 || !busy.every(waitOf)) return undefined;
  const stuck = busy.toSorted((a, b) => Number(a.kind === 'thread') - Number(b.kind === 'thread'));
  return stuck.map((fiber) => ({
    name: fiber.label,
    waitsFor: translated`waits for ${waitOf(fiber) ?? ''}`,
    waitsOn: (fiber.wait?.blockers?.() ?? []).map((blocker) => stuck.indexOf(blocker)).filter((index) => index >= 0),
    place: fiber.site && locations.placeOf(fiber.site.span.start),
  }));
}
