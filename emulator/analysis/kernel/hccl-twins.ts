/** The static twins of `AscendC::Hccl`. They take the code to be that of the core that posts. */
import * as protocol from '../../collectives/kernel/client';
import { decodeTask } from '../../collectives/kernel/task';
import type { CallSite } from '../../compiler/model/ir';
import { BOTH_KINDS_POST, hcclCoreGuard } from '../../rules/hccl-core-guard';
import { HostCall, hostTwins } from '../host/host-call';
import { withEntry } from '../merge';
import type { PathVariable, StaticCall, StaticMemory, StaticTwins } from '../twin';

/** By the object's address. Null once its paths have gone different ways. */
type Clients = ReadonlyMap<number, protocol.Client | null>;

const NO_CLIENTS: Clients = new Map();
const CLIENTS: PathVariable<Clients> = {
  initial: NO_CLIENTS,
  unknown: NO_CLIENTS,
  // A path with no object at all is that of the cores that take no part.
  merge(first, second) {
    let merged = first;
    for (const [address, client] of second) {
      merged = withEntry(merged, address, !first.has(address) || first.get(address) === client ? client : null);
    }
    return merged;
  },
};
const IS_ALL_FOLLOWED: PathVariable<boolean> = { initial: true, unknown: false };

/** What any path of one entry point has reached. */
class Reached {
  isMixed = false;
  namesPoster = false;
  finalizes = false;
  doubtAtPrepare = 0;
  unfinalized: protocol.Client | undefined;
  /** By the value of `g_coreType`; NaN where the call is certain to run on every core. */
  readonly prepares = new Map<number, CallSite>();
}

const reachedByEntry = new WeakMap<StaticMemory, Reached>();
const MIXED_KERNEL_TYPES = [4, 5];

function reachedBy({ memory }: StaticCall): Reached {
  const reached = reachedByEntry.get(memory) ?? new Reached();
  reachedByEntry.set(memory, reached);
  return reached;
}

/** Applies a step to the object's state, if that is known. */
function advance(
  { twin, values, report }: HostCall,
  step: (context: protocol.ClientContext, client: protocol.Client) => protocol.Client | null,
): void {
  const [address] = values;
  const client = twin.get(CLIENTS).get(address);
  if (Number.isNaN(address)) twin.set(CLIENTS, NO_CLIENTS);
  if (!client) return;
  // Under more unknown conditions than the Prepare, a call may be that of other cores only.
  const next = step({ report, site: twin.site, isPoster: twin.doubt <= reachedBy(twin).doubtAtPrepare }, client);
  twin.set(CLIENTS, withEntry(twin.get(CLIENTS), address, next));
}

function prepare(call: HostCall, _address: number, coreType: number, ...values: number[]): number {
  const { twin, chip, report, readIntegers } = call;
  const reached = reachedBy(twin);
  if ((twin.isCertain || !Number.isNaN(coreType)) && !reached.prepares.has(coreType)) {
    reached.prepares.set(coreType, twin.site);
  }
  reached.doubtAtPrepare = twin.doubt;
  const request = decodeTask({ chip, report, readIntegers, rankCount: NaN }, values);
  let handle = NaN;
  advance(call, (context, client) => {
    const next = request ? protocol.prepare(context, client, request, values[1] !== 0) : client;
    handle = next === client ? -1 : client.tasks.length;
    if (next !== client) reached.unfinalized = next;
    return next;
  });
  return handle;
}

export const HCCL_TWINS: StaticTwins = hostTwins({
  __belay_default_kernel_type({ twin }, type): void {
    reachedBy(twin).isMixed = MIXED_KERNEL_TYPES.includes(type);
  },
  __belay_hccl_init({ twin }, address, _context, style, posterKind): void {
    reachedBy(twin).namesPoster ||= posterKind !== 0;
    const client = protocol.createClient(style, twin.site);
    if (!Number.isNaN(address)) twin.set(CLIENTS, withEntry(twin.get(CLIENTS), address, client));
  },
  __belay_hccl_set_tiling(call, _address, style, opType): void {
    advance(call, (context, client) => protocol.setTiling(context, client, style, opType));
  },
  __belay_hccl_prepare: prepare,
  __belay_hccl_prepare_uneven: prepare,
  __belay_hccl_commit(call, _address, handle): void {
    advance(call, (context, client) => (Number.isNaN(handle) ? null : protocol.commit(context, client, handle)));
  },
  __belay_hccl_wait(call, _address, handle): void {
    advance(call, (context, client) => {
      if (Number.isNaN(handle)) return null;
      protocol.reportUncommitted(context, client.tasks.slice(0, Math.max(handle, 0)));
      return protocol.wait(context, client, handle);
    });
  },
  __belay_hccl_query: () => NaN,
  __belay_hccl_follow: (call) => advance(call, protocol.syncGroups),
  __belay_hccl_finalize(call): void {
    reachedBy(call.twin).finalizes = true;
    advance(call, (context, client) => {
      if (!client.isFinalized) protocol.reportUncommitted(context, client.tasks);
      return { ...client, isFinalized: true };
    });
  },
});

export function checkHcclAtEnd(twin: StaticCall): void {
  const { isMixed, namesPoster, finalizes, unfinalized, prepares } = reachedBy(twin);
  const call = new HostCall('', twin);
  const mix = twin.entry.attributes.get('mix');
  const site = prepares.get(NaN) ?? (prepares.size > 1 ? [...prepares.values()][1] : undefined);
  if (site && !namesPoster && (mix ? !mix.includes(0) : isMixed)) {
    call.report(hcclCoreGuard, BOTH_KINDS_POST, { span: site.span });
  }
  if (unfinalized && !finalizes && twin.get(IS_ALL_FOLLOWED)) protocol.reportUnfinalized(call, unfinalized);
}
