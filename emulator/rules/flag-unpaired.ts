import type { CallSite } from '../compiler/model/ir';
import type { HardEvent } from '../instructions/hardware';
import { message } from '../message';
import { relatedTo, type KernelContext } from './kernel-rule';
import type { Rule } from './rule';

export const flagUnpaired: Rule = {
  id: 'flag-unpaired',
  severity: 'error',
  documentation: {
    summary: 'SetFlag has no matching WaitFlag.',
    explanation:
      'A flag is one bit for each pair of pipes and event id. Left raised, it lets a wait in the next kernel ' +
      'pass too early. Set twice with no wait between, one signal is lost and a later wait hangs. Pair each ' +
      '`SetFlag` with one `WaitFlag`, and drain the flags of the last tiles after a loop.',
    faultyExample: 'SetFlag<HardEvent::MTE2_V>(id);',
    correctExample: 'SetFlag<HardEvent::MTE2_V>(id);\nWaitFlag<HardEvent::MTE2_V>(id);',
    source: 'Ascend C API reference, SetFlag, WaitFlag',
  },
};

export function reportFlagSetTwice(
  event: HardEvent,
  id: number,
  firstSetAt: CallSite | undefined,
  context: KernelContext,
): void {
  context.report(
    flagUnpaired,
    message`The ${event.name} flag ${id} is set again before anything has waited for it. Call WaitFlag in between, or take another id with AllocEventID.`,
    { related: relatedTo(firstSetAt, message`It is first set here.`) },
  );
}

export function reportFlagLeftSet(
  event: HardEvent,
  id: number | undefined,
  setAt: CallSite | undefined,
  context: KernelContext,
): void {
  context.report(
    flagUnpaired,
    id === undefined
      ? message`This ${event.name} flag is still raised when the kernel ends, which breaks the next kernel. Call WaitFlag for it, or skip this SetFlag.`
      : message`The ${event.name} flag ${id} is still raised when the kernel ends, which breaks the next kernel. Call WaitFlag for it, or skip this SetFlag.`,
    { span: setAt?.span },
  );
}
