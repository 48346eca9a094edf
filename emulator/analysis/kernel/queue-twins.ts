/**
 * TQue. AllocTensor takes the first free slot rather than the next in turn, so that every iteration of a loop looks
 * the same. No rule can tell the difference.
 */
import { QUEUE } from '../../device/queues';
import { LOCAL_TENSOR, readField } from '../../instructions/decode/context';
import type { BufferState, Known, QueueCall } from '../../instructions/instruction';
import { checkQueueCall } from '../../rules/instruction-rules';
import { describeDrainedQueue } from '../../rules/queue-misuse';
import { tensorLeak } from '../../rules/tensor-leak';
import {
  bufferOf,
  handleOf,
  heldCountOf,
  type Owner,
  ownerIdAt,
  OWNERS,
  setOwner,
  splitHandle,
  type Usage,
} from './buffers';
import { kernelTwins, type StaticContext } from './context';

class StaticQueue {
  readonly id: Known;
  readonly owner: Owner | undefined;
  private readonly isInitialized: Known<boolean>;

  constructor(
    private readonly context: StaticContext,
    private readonly address: Known,
  ) {
    const { call } = context;
    const space = context.spaceOfTensor(address);
    this.isInitialized = space && space !== 'none';
    this.id = address === undefined ? undefined : ownerIdAt(address);
    // A call through an unknown pointer may be on any queue.
    if (this.id === undefined) call.set(OWNERS, OWNERS.unknown);
    else if (space !== 'none') this.owner = call.get(OWNERS).get(this.id);
  }

  /** Returns the slot of the tensor, if it is known to be one of this queue's. */
  check(api: QueueCall['api'], tensor?: Known): Known {
    const { context, owner, isInitialized } = this;
    const handle = readField(context, tensor, LOCAL_TENSOR.handle, 'pointer');
    const place = handle ? splitHandle(handle) : undefined;
    const isOwnBuffer = owner && place && place.ownerId === this.id;
    const counts = { bufferCount: owner?.bufferCount, depth: owner?.depth, ...countsOf(owner?.usage) };
    checkQueueCall({ api, isInitialized, ...counts, buffer: bufferOf(context.call, handle), isOwnBuffer }, context);
    if (place && !isOwnBuffer) setOwner(context.call, place.ownerId, undefined);
    return isOwnBuffer ? place?.slot : undefined;
  }

  /** Without a slot, nothing more is known of the queue's state. */
  change(slot: Known, state: BufferState): void {
    const { context, id, owner } = this;
    let usage: Known<Usage>;
    if (owner?.usage && slot !== undefined && slot <= owner.usage.slots.length) {
      const order = owner.usage.order.filter((other) => other !== slot);
      usage = {
        slots: owner.usage.slots.toSpliced(slot, 1, { state, changedAt: context.site }),
        order: state === 'enqueued' ? [...order, slot] : order,
      };
    }
    if (id !== undefined && owner) setOwner(context.call, id, { ...owner, usage });
    const { heldCount, enqueuedCount } = countsOf(usage);
    context.write(this.address, QUEUE.heldCount, 'i32', heldCount);
    context.write(this.address, QUEUE.enqueuedCount, 'i32', enqueuedCount);
  }

  handOut(tensor: Known, slot: Known): void {
    const { context, address, id } = this;
    this.change(slot, 'held');
    // The queue has been reported, and its tensors should not be.
    if (this.isInitialized === false) return context.call.memory.forget(tensor, LOCAL_TENSOR.size);
    for (const offsetBytes of [LOCAL_TENSOR.length, LOCAL_TENSOR.end]) {
      context.write(tensor, offsetBytes, 'u32', readField(context, address, offsetBytes, 'u32'));
    }
    context.write(tensor, LOCAL_TENSOR.position, 'u8', readField(context, address, LOCAL_TENSOR.position, 'u8'));
    context.write(tensor, LOCAL_TENSOR.offset, 'u32', 0);
    const handle = id === undefined || slot === undefined ? undefined : handleOf(id, slot);
    context.write(tensor, LOCAL_TENSOR.handle, 'pointer', handle);
  }
}

function countsOf(usage: Known<Usage>): Pick<QueueCall, 'heldCount' | 'enqueuedCount'> {
  return { heldCount: usage?.slots.filter(({ state }) => state !== 'free').length, enqueuedCount: usage?.order.length };
}

function firstFreeSlot({ usage, bufferCount = Infinity }: Owner): Known {
  if (!usage) return undefined;
  const index = usage.slots.findIndex(({ state }) => state === 'free');
  if (index >= 0) return index;
  return usage.slots.length < bufferCount ? usage.slots.length : undefined;
}

export const QUEUE_TWINS = kernelTwins({
  __belay_init_queue(context, queue: Known, _source: Known, _destination: Known, bufferCount: Known, depth: Known) {
    context.write(queue, QUEUE.bufferCount, 'i32', bufferCount);
    context.write(queue, QUEUE.depth, 'i32', depth);
    context.write(queue, QUEUE.heldCount, 'i32', 0);
    context.write(queue, QUEUE.enqueuedCount, 'i32', 0);
    if (queue === undefined) return;
    // The in-place calls of depth 0 name their buffer themselves, in any order.
    const usage = depth === 0 ? undefined : { slots: [], order: [] };
    setOwner(context.call, ownerIdAt(queue), { createdAt: context.site, bufferCount, depth, usage });
  },

  __belay_AllocTensor(context, address: Known, tensor: Known) {
    const queue = new StaticQueue(context, address);
    const { reportAhead } = context.call;
    if (reportAhead && heldCountOf(queue.owner) === queue.owner?.bufferCount) {
      const name = context.argumentText('AllocTensor', -1) ?? 'AllocTensor';
      reportAhead(describeDrainedQueue(name, heldCountOf(queue.owner), context.site.span));
    }
    queue.check('AllocTensor');
    queue.handOut(tensor, queue.owner && firstFreeSlot(queue.owner));
  },

  __belay_EnQue(context, address: Known, tensor: Known) {
    const queue = new StaticQueue(context, address);
    queue.change(queue.check('EnQue', tensor), 'enqueued');
  },

  __belay_DeQue(context, address: Known, tensor: Known) {
    const queue = new StaticQueue(context, address);
    queue.check('DeQue');
    queue.handOut(tensor, queue.owner?.usage?.order.at(0));
  },

  __belay_FreeTensor(context, address: Known, tensor: Known) {
    const queue = new StaticQueue(context, address);
    const slot = queue.check('FreeTensor', tensor);
    const wasEnqueued = slot !== undefined && queue.owner?.usage?.order.includes(slot);
    queue.change(wasEnqueued ? undefined : slot, 'free');
  },
});

export function checkLeaks(context: StaticContext): void {
  for (const { usage, createdAt } of context.call.get(OWNERS).values()) {
    for (const slot of usage?.slots ?? []) {
      if (slot.changedAt) tensorLeak.check({ startBytes: 0, createdAt, ...slot }, context);
    }
  }
}
