/** What is known of each queue and TBuf on the current path. A tensor's handle names its owner and its slot there. */
import type { CallSite } from '../../compiler/model/ir';
import type { BufferInfo, BufferState, Known } from '../../instructions/instruction';
import { mergeFields, mergeMaps, withEntry } from '../merge';
import type { PathVariable, StaticCall } from '../twin';

export interface Slot {
  readonly state: BufferState;
  readonly changedAt: CallSite | undefined;
}

export interface Usage {
  /** The slots past the end are free. */
  readonly slots: readonly Slot[];
  /** The enqueued slots, oldest first. */
  readonly order: readonly number[];
}

export interface Owner {
  readonly createdAt: CallSite | undefined;
  readonly bufferCount: Known;
  readonly depth: Known;
  /** Undefined for a TBuf, and for a queue whose state differs between paths. */
  readonly usage: Known<Usage>;
}

const SLOTS_PER_OWNER = 256;
/** Enough of an address to tell objects apart, and too little to be taken for a pointer. */
const OWNER_ID_RANGE = 2 ** 34;
const NO_OWNERS: ReadonlyMap<number, Owner> = new Map();

export const OWNERS: PathVariable<ReadonlyMap<number, Owner>> = {
  initial: NO_OWNERS,
  unknown: NO_OWNERS,
  merge: mergeMaps((first, second) => {
    const usage = first.usage && second.usage && mergeUsage(first.usage, second.usage);
    const merged = mergeFields(first, { ...second, usage: first.usage });
    return usage === first.usage ? merged : { ...merged, usage };
  }),
  drifts: (before, after) => [...after].some(([id, owner]) => heldCountOf(owner) > heldCountOf(before.get(id))),
};

/** NaN when it is unknown. */
export function heldCountOf(owner: Owner | undefined): number {
  return owner?.usage?.slots.filter(({ state }) => state === 'held').length ?? NaN;
}

export function ownerIdAt(address: number): number {
  return address % OWNER_ID_RANGE;
}

export function handleOf(ownerId: number, slot: number): number {
  return ownerId * SLOTS_PER_OWNER + slot;
}

export function splitHandle(handle: number): { ownerId: number; slot: number } {
  return { ownerId: Math.floor(handle / SLOTS_PER_OWNER), slot: handle % SLOTS_PER_OWNER };
}

export function setOwner(call: StaticCall, ownerId: number, owner: Owner | undefined): void {
  call.set(OWNERS, withEntry(call.get(OWNERS), ownerId, owner));
}

export function bufferOf(call: StaticCall, handle: Known): Known<BufferInfo> {
  if (!handle) return undefined;
  const { ownerId, slot } = splitHandle(handle);
  const owner = call.get(OWNERS).get(ownerId);
  const known = owner?.usage?.slots.at(slot);
  return owner && { startBytes: 0, createdAt: owner.createdAt, state: known?.state, changedAt: known?.changedAt };
}

function mergeUsage(first: Usage, second: Usage): Known<Usage> {
  if (first.order.join() !== second.order.join()) return undefined;
  const stateIn = ({ slots }: Usage, slot: number): BufferState => slots.at(slot)?.state ?? 'free';
  for (let slot = 0; slot < Math.max(first.slots.length, second.slots.length); slot++) {
    if (stateIn(first, slot) !== stateIn(second, slot)) return undefined;
  }
  const slots = first.slots.slice(0, second.slots.length).map((slot, index) => mergeFields(slot, second.slots[index]));
  const isSame = slots.length === first.slots.length && slots.every((slot, index) => slot === first.slots[index]);
  return isSame ? first : { slots, order: first.order };
}
