/** What `pipe-race` and `core-race` share. */
import type { CallSite } from '../compiler/model/ir';
import type { Pipe } from '../instructions/hardware';
import type { FindingDetails } from '../machine/machine';
import { relatedAt, spanOf } from '../machine/sites';
import { message, type Message } from '../message';

export interface RaceSide {
  readonly coreName: string;
  readonly pipe: Pipe;
  readonly kind: 'read' | 'write' | 'atomic';
  readonly site: CallSite | undefined;
  readonly apiName: string;
  /** As the user wrote it, in quotes. */
  readonly operandName: string;
}

export interface Race {
  readonly earlier: RaceSide;
  readonly later: RaceSide;
  /** The contested bytes, from the start of the later operand's buffer or GM allocation. */
  readonly firstByte: number;
  readonly lastByte: number;
  /** `rounding` when they may only round a read up to a datablock. */
  readonly harm: 'likely' | 'same values' | 'rounding';
}

const SEVERITIES = { likely: 'error', 'same values': 'warning', rounding: 'hint' } as const;

export function describeLater({ later, firstByte, lastByte }: Race): Message {
  const { apiName, operandName, coreName, pipe } = later;
  return later.kind === 'read'
    ? message`${apiName} on pipe ${pipe} of ${coreName} reads bytes ${firstByte} to ${lastByte} of the buffer of ${operandName}.`
    : message`${apiName} on pipe ${pipe} of ${coreName} writes bytes ${firstByte} to ${lastByte} of the buffer of ${operandName}.`;
}

export function describeHarmless({ harm }: Race): Message {
  return harm === 'rounding'
    ? message`They lie in the last datablock of the read, and do no harm if they only round it up.`
    : message`Both write the same values in this run.`;
}

export function detailsOf({ earlier, later, harm }: Race): FindingDetails {
  const { coreName, operandName, pipe } = earlier;
  const text =
    earlier.kind === 'read'
      ? message`${coreName} reads ${operandName} here, on pipe ${pipe}.`
      : message`${coreName} writes ${operandName} here, on pipe ${pipe}.`;
  return { severity: SEVERITIES[harm], span: spanOf(later.site), related: relatedAt(earlier.site, text) };
}
