import type { NarrowingRole, NarrowingSink } from '../compiler/emit/narrowing';
import type { Fiber } from '../machine/fiber';
import type { FindingKind, Machine } from '../machine/machine';
import { message } from '../message';
import type { Int64 } from '../numbers/int64';
import { offsetOverflow } from '../rules/offset-overflow';

interface Cut {
  readonly wide: Int64;
  readonly narrow: number;
  readonly fiber: Fiber;
}

const RULE_BY_ROLE: Readonly<Record<NarrowingRole, FindingKind>> = {
  repeat: { id: 'repeat-range', severity: 'error' },
  // A stride does nothing when there is only one block or repeat, and this check cannot tell.
  stride: { id: 'stride-range', severity: 'warning' },
  extent: offsetOverflow,
};

/** Remembers the latest value that each watched conversion cut, and reports it when it arrives in a device call. */
export function narrowingSupport(machine: Machine, sinks: readonly NarrowingSink[]): Record<string, unknown> {
  const cuts: (Cut | undefined)[] = [];
  return {
    noteNarrowing(id: number, wide: Int64, narrow: number): number {
      if (isTooLarge(wide, narrow)) cuts[id] = { wide, narrow, fiber: machine.fiber };
      else if (cuts[id]?.fiber === machine.fiber) cuts[id] = undefined;
      return narrow;
    },

    checkNarrowing(sinkId: number, actual: Int64): void {
      const { role, name, functionName, span, sources } = sinks[sinkId];
      for (const source of sources) {
        const cut = cuts[source.id];
        if (cut?.narrow !== actual) continue;
        const text = message`'${name}' of ${functionName} is ${actual}, but that is ${cut.wide} cut to fit '${source.typeName}'. Use a wider type, and split the work if the value is too large for the call.`;
        const related = [{ span: source.span, message: message`${cut.wide} becomes ${actual} here.` }];
        return machine.report(RULE_BY_ROLE[role], text, { span, related });
      }
    },
  };
}

/** A negative value, even one in an unsigned type, may be meant to wrap. */
function isTooLarge(wide: Int64, narrow: number): boolean {
  return typeof wide === 'number' && wide > 0 && wide !== narrow && !(wide >= 2 ** 32 - 2 ** 16 && wide < 2 ** 32);
}
