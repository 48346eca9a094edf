import type { Finding, RelatedLocation } from '../finding';
import { message, type Message } from '../message';
import type { Fiber } from './fiber';
import { spanOf } from './sites';

const MAX_WAITS_IN_MESSAGE = 8;

/** Explains why none of the `stuck` fibers can go on: by a cycle of waits if there is one. */
export function describeDeadlock(stuck: readonly Fiber[]): Finding {
  for (const fiber of stuck) {
    const cause = fiber.wait?.diagnose?.();
    if (cause) return cause;
  }
  const cycle = findCycle(stuck);
  // A thread that only waits for other stuck fibers is a victim, so the cause lies with those.
  const causes = stuck.filter((fiber) => !blockersOf(fiber).some((blocker) => stuck.includes(blocker)));
  const culprits = cycle ?? causes;
  const waits = culprits.slice(0, MAX_WAITS_IN_MESSAGE).map(describeWait);
  if (culprits.length > waits.length) waits.push(message`and ${culprits.length - waits.length} more`);
  const related: RelatedLocation[] = [...new Set([...culprits, ...stuck])].flatMap((fiber) =>
    fiber.site ? [{ span: fiber.site.span, message: describeWait(fiber) }] : [],
  );
  return {
    rule: 'deadlock',
    severity: 'error',
    message: message`Nothing can go on: ${waits.reduce((all, wait) => message`${all}; ${wait}`)}.`,
    span: spanOf(culprits[0].site),
    related,
  };
}

function describeWait(fiber: Fiber): Message {
  return message`${fiber.label} waits for ${fiber.wait?.describe() ?? ''}`;
}

function blockersOf(fiber: Fiber): readonly Fiber[] {
  return fiber.wait?.blockers?.() ?? [];
}

function findCycle(stuck: readonly Fiber[]): Fiber[] | undefined {
  const visited = new Set<Fiber>();
  const visit = (fiber: Fiber, path: readonly Fiber[]): Fiber[] | undefined => {
    if (path.includes(fiber)) return path.slice(path.indexOf(fiber));
    if (visited.has(fiber)) return undefined;
    visited.add(fiber);
    return firstCycle(blockersOf(fiber), [...path, fiber]);
  };
  const firstCycle = (fibers: readonly Fiber[], path: readonly Fiber[]): Fiber[] | undefined =>
    fibers.reduce<Fiber[] | undefined>((cycle, fiber) => cycle ?? visit(fiber, path), undefined);
  return firstCycle(stuck, []);
}
