import type { NarrowingSink } from '../compiler/emit/narrowing';
import { isTooLarge, isWrappedNegative } from '../compiler/interpret/cuts';
import type { Fiber } from '../machine/fiber';
import type { Machine } from '../machine/machine';
import type { Int64 } from '../numbers/int64';
import { describeCut } from '../rules/offset-overflow';

interface Cut {
  readonly wide: Int64;
  readonly narrow: number;
  readonly fiber: Fiber;
}

/** Remembers the latest value that each watched expression cut, and reports it when it arrives in a device call. */
export function narrowingSupport(machine: Machine, sinks: readonly NarrowingSink[]): Record<string, unknown> {
  /** Stays empty in a correct program, which keeps these functions cheap. */
  const cuts: (Cut | undefined)[] = [];

  function noteNarrowing(id: number, wide: Int64, narrow: number): number {
    if (isTooLarge(wide, narrow)) cuts[id] = { wide, narrow, fiber: machine.fiber };
    else if (id < cuts.length && cuts[id]?.fiber === machine.fiber) cuts[id] = undefined;
    return narrow;
  }

  function noteProduct(id: number, left: number, right: number, narrow: number): number {
    if (left * right === narrow && cuts.length === 0) return narrow;
    return noteNarrowing(id, isWrappedNegative(left) || isWrappedNegative(right) ? narrow : left * right, narrow);
  }

  function findCut(sink: NarrowingSink, actual: Int64): void {
    for (const source of sink.sources) {
      const cut = cuts[source.id];
      if (!cut || (source.isCopied && cut.narrow !== actual)) continue;
      // What one core computes never reaches another, but what the host computes may.
      if (cut.fiber.core && cut.fiber !== machine.fiber) continue;
      return machine.reportFinding(describeCut(sink, source, cut, actual));
    }
  }

  return {
    noteNarrowing,
    signedProduct: (id: number, left: number, right: number) => noteProduct(id, left, right, Math.imul(left, right)),
    unsignedProduct: (id: number, left: number, right: number) =>
      noteProduct(id, left, right, Math.imul(left, right) >>> 0),
    checkNarrowing(sinkId: number, actual: Int64): void {
      if (cuts.length > 0) findCut(sinks[sinkId], actual);
    },
  };
}
