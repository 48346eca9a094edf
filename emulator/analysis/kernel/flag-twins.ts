/** Flags and barriers. Ids from FetchEventID and AllocEventID are unknown, and a wait lowers every flag that it may mean. */
import type { CallSite } from '../../compiler/model/ir';
import { HARD_EVENTS, type HardEvent, hardEvent, pipeOf } from '../../instructions/hardware';
import type { Known } from '../../instructions/instruction';
import { barrierScalar } from '../../rules/barrier-scalar';
import { checkEventId, checkFixedEventId } from '../../rules/event-id';
import { reportFlagLeftSet, reportFlagSetTwice } from '../../rules/flag-unpaired';
import { mergeMaps, withEntry } from '../merge';
import type { PathVariable } from '../twin';
import { kernelTwins, type StaticContext } from './context';

interface Raised {
  readonly id: Known;
  readonly site: CallSite;
}

/** The flags that are raised on every path to here. */
const RAISED: PathVariable<ReadonlyMap<HardEvent, readonly Raised[]>> = {
  initial: new Map(),
  unknown: new Map(),
  merge: mergeMaps((first, second) => {
    const others = [...second];
    const common = first.filter(({ id, site }) => {
      const index = others.findIndex((other) => other.id === id && other.site === site);
      return index >= 0 && others.splice(index, 1).length > 0;
    });
    return common.length === first.length ? first : common.length > 0 ? common : undefined;
  }),
};

function setFlag(context: StaticContext, event: HardEvent | undefined, id: Known): void {
  const { call, site } = context;
  checkEventId(id, context);
  checkFixedEventId(id, context);
  if (!event) return;
  const raised = call.get(RAISED).get(event) ?? [];
  const earlier = id === undefined ? undefined : raised.find((flag) => flag.id === id);
  if (earlier && id !== undefined) reportFlagSetTwice(event, id, earlier.site, context);
  else call.set(RAISED, withEntry(call.get(RAISED), event, [...raised, { id, site }]));
}

function waitFlag(context: StaticContext, event: HardEvent | undefined, id: Known): void {
  const { call } = context;
  checkEventId(id, context);
  if (!event) return call.set(RAISED, RAISED.unknown);
  const rest = call
    .get(RAISED)
    .get(event)
    ?.filter((flag) => id !== undefined && flag.id !== undefined && flag.id !== id);
  call.set(RAISED, withEntry(call.get(RAISED), event, rest?.length ? rest : undefined));
}

function eventAt(code: Known): HardEvent | undefined {
  return code === undefined ? undefined : HARD_EVENTS.at(code);
}

function eventBetween(fromCode: Known, toCode: Known): HardEvent | undefined {
  if (fromCode === undefined || toCode === undefined) return undefined;
  const [from, to] = [pipeOf(fromCode), pipeOf(toCode)];
  return from === 'ALL' || to === 'ALL' ? undefined : hardEvent(from, to);
}

export const FLAG_TWINS = kernelTwins({
  __belay_SetFlag: (context, event: Known, id: Known) => setFlag(context, eventAt(event), id),
  __belay_WaitFlag: (context, event: Known, id: Known) => waitFlag(context, eventAt(event), id),
  __belay_set_flag: (context, from: Known, to: Known, id: Known) => setFlag(context, eventBetween(from, to), id),
  __belay_wait_flag: (context, from: Known, to: Known, id: Known) => waitFlag(context, eventBetween(from, to), id),
  __belay_PipeBarrier(context, pipe: Known) {
    if (pipe !== undefined) barrierScalar.check(pipeOf(pipe), context);
  },
});

export function checkFlagsLeftSet(context: StaticContext): void {
  for (const [event, raised] of context.call.get(RAISED)) {
    for (const { id, site } of raised) reportFlagLeftSet(event, id, site, context);
  }
}
