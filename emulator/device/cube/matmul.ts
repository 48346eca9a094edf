/** The natives of Matmul. A client's requests are carried out at once, on the vector core that makes them. */
import { CUBE_DECODERS, readConversion } from '../../instructions/decode/cube';
import type { Machine } from '../../machine/machine';
import type { NativeTable } from '../../machine/native';
import { coreOf, type Core } from '../core';
import { issue } from '../issue';
import { convertInto, markDestination } from './convert';
import { markGaps } from './gaps';
import { addProduct, startSums, type Sums } from './multiply';
import { addressIn, Scratch, viewOf } from './view';

/** What a core's Matmul objects keep between calls, by addresses within those objects. */
class Held {
  readonly sums = new Map<number, Sums>();
  private readonly scratches = new Map<number, Scratch>();
  private readonly copies = new Map<number, Scratch>();

  constructor(private readonly core: Core) {
    core.onRelease(() => [...this.scratches.values(), ...this.copies.values()].forEach((scratch) => scratch.release()));
  }

  roomFor(use: 'sums' | 'copy', key: number): Scratch {
    const rooms = use === 'sums' ? this.scratches : this.copies;
    let room = rooms.get(key);
    if (!room) rooms.set(key, (room = new Scratch(this.core.memory)));
    return room;
  }
}

/** Undefined on the kind of core that ignores this kind of Matmul. */
function workingCore(machine: Machine, isClient: number): Core | undefined {
  const core = coreOf(machine);
  return core.kind === (isClient ? 'cube' : 'vector') ? undefined : core;
}

/** The library orders its own steps. Only a client's wait, and a cube core's last store, are left to the kernel. */
function orderBefore(core: Core, pipe: 'MTE2' | 'FIX'): void {
  core.order('ALL', core.kind === 'unified' ? 'ALL' : core.kind === 'vector' ? 'FIX' : pipe);
}

function orderAfter(core: Core): void {
  if (core.kind === 'unified') core.order('ALL');
}

function multiply(
  machine: Machine,
  isClient: number,
  a: number,
  b: number,
  bias: number,
  key: number,
  accumulates: number,
): void {
  const core = workingCore(machine, isClient);
  const decoded = core && CUBE_DECODERS.__belay_cube_multiply(core, isClient, a, b, bias);
  if (!core || !decoded) return;
  const held = core.state(Held);
  const [left, right] = decoded.operands;
  orderBefore(core, 'MTE2');
  if (issue(core, decoded)) {
    let sums = accumulates ? held.sums.get(key) : undefined;
    if (sums?.view.rows !== viewOf(left).rows || sums.view.columns !== viewOf(right).columns) {
      sums = startSums(core, held.roomFor('sums', key), left, right, decoded.operands.at(2));
    }
    addProduct(core, sums, left, right);
    held.sums.set(key, sums);
  } else held.sums.delete(key);
  orderAfter(core);
}

function store(
  machine: Machine,
  isClient: number,
  dst: number,
  conversion: number,
  key: number,
  top: number,
  left: number,
  isLast: number,
): void {
  const core = workingCore(machine, isClient);
  const decoded = core && CUBE_DECODERS.__belay_cube_store(core, isClient, dst, conversion);
  if (!core || !decoded) return;
  const held = core.state(Held);
  const sums = held.sums.get(key);
  const [destination] = decoded.operands;
  const target = viewOf(destination);
  orderBefore(core, 'FIX');
  if (issue(core, decoded)) {
    markDestination(core, decoded);
    // Sums are missing only after a finding, or when the shape has changed since Iterate.
    if (sums && top + target.rows <= sums.view.rows && left + target.columns <= sums.view.columns) {
      const block = {
        ...sums.view,
        address: addressIn(sums.view, top, left),
        rows: target.rows,
        columns: target.columns,
      };
      convertInto(core, destination, 0, block, readConversion(core, conversion), decoded.operands.at(1));
      if (sums.gaps) markGaps(core, decoded, target, sums.gaps, top * sums.gaps.columns + left);
    }
  }
  orderAfter(core);
  if (!isLast) return;
  held.sums.delete(key);
  held.roomFor('sums', key).release();
}

function stage(machine: Machine, src: number, copy: number): void {
  const core = workingCore(machine, 1);
  const decoded = core && CUBE_DECODERS.__belay_cube_stage(core, src);
  if (!core || !decoded) return;
  const [{ address, footprint }] = decoded.operands;
  core.order('ALL', 'MTE3');
  const sizeBytes = issue(core, decoded) ? (footprint?.extentBytes ?? 0) : 0;
  const target = core.state(Held).roomFor('copy', copy).reserve(Math.max(1, sizeBytes));
  core.memory.copy(target, address, sizeBytes);
  core.memory.write64(copy, target);
  core.order('MTE3', 'ALL');
}

/** A kernel that has a client is a mixed kernel. */
export const matmulClientNatives: NativeTable = {
  __belay_cube_become_client(machine: Machine): void {
    coreOf(machine).isMatmulClient = true;
  },
};

export const matmulNatives: NativeTable = {
  __belay_cube_multiply: multiply,
  __belay_cube_store: store,
  __belay_cube_stage: stage,
  __belay_cube_check_matmul(machine: Machine, isClient: number, step: number, ...state: number[]): void {
    const core = workingCore(machine, isClient);
    if (core) CUBE_DECODERS.__belay_cube_check_matmul(core, isClient, step, ...state);
  },
};
