/**
 * Speeds up loops of GetValue and SetValue. Once an access has passed every check, its call site gets a window: a
 * range in which further accesses would pass too. They then cost a comparison, and neighbours are announced together.
 * Windows close as soon as the core does anything else, or gives up its turn.
 */
import type { CallSite } from '../compiler/model/ir';
import { advance } from '../instructions/decode/copy';
import { contiguousFootprint } from '../instructions/footprint';
import { Operand, type Instruction } from '../instructions/instruction';
import type { Core } from './core';
import { SCALAR_WINDOW_PROPOSED, type ScalarWindowProposed } from './events';
import { announce } from './issue';

const MAX_OPEN_WINDOWS = 16;
/** A window on GM reaches this far, so that proposing one stays cheap. */
const GLOBAL_REACH_BYTES = 64 << 10;
/** A window that serves fewer accesses has cost more than it saved, and its site then waits longer for the next. */
const WORTHWHILE_HITS = 4;
const MAX_PATIENCE = 256;

export class ScalarWindow {
  start = 0;
  end = 0;
  /** Tells the tensor's buffer from others that reach the same addresses. */
  bufferKey = 0;
  /** The neighbouring accesses that are yet to be announced. */
  runStart = 0;
  runEnd = 0;
  keepsRuns = false;
  hitCount = 0;
  patience = 1;
  missCount = 0;
  /** The access that opened it. */
  model: Instruction | undefined = undefined;

  constructor(
    readonly site: CallSite | undefined,
    readonly accessCode: number,
  ) {}
}

export class ScalarWindows {
  readonly open: ScalarWindow[] = [];
  /** Where UB starts, for the windows that are open on it. */
  ubAddress = 0;
  private readonly bySite = new Map<CallSite | undefined, (ScalarWindow | undefined)[]>();

  constructor(private readonly core: Core) {}

  /** Whether a window covers the access, which is then accounted for. */
  admit(
    site: CallSite | undefined,
    accessCode: number,
    address: number,
    sizeBytes: number,
    bufferKey: number,
  ): boolean {
    const { open } = this;
    for (let index = 0; index < open.length; index++) {
      const window = open[index];
      if (window.site !== site || window.accessCode !== accessCode) continue;
      if (address < window.start || address + sizeBytes > window.end || window.bufferKey !== bufferKey) return false;
      window.hitCount++;
      if (address === window.runEnd) window.runEnd += sizeBytes;
      else if (window.keepsRuns && (address < window.runStart || address + sizeBytes > window.runEnd)) {
        this.flush(window);
        window.runStart = address;
        window.runEnd = address + sizeBytes;
      }
      return true;
    }
    return false;
  }

  /** Comes before an access that is checked in full, since that may read what the windows have written. */
  flushAll(): void {
    for (const window of this.open) this.flush(window);
  }

  closeAll(): void {
    for (let window = this.open.pop(); window; window = this.open.pop()) this.settle(window);
  }

  /** Follows an access that has passed every check. */
  propose(decoded: Instruction, accessCode: number, bufferKey: number): void {
    const { core, open } = this;
    const window = this.windowAt(core.site, accessCode);
    if (window.model) this.settle(open.splice(open.indexOf(window), 1)[0]);
    if (++window.missCount <= window.patience || open.length >= MAX_OPEN_WINDOWS) return;
    window.missCount = 0;
    const [operand] = decoded.operands;
    const [start, end] = this.rangeAround(operand);
    const model = { ...decoded, operands: [spanOf(operand, start, end)] };
    const proposal: ScalarWindowProposed = { core, instruction: model, approvalCount: 0, needsRuns: false };
    core.machine.events.emit(SCALAR_WINDOW_PROPOSED, proposal);
    if (proposal.approvalCount < core.issued.listenerCount) return backOff(window);
    const fillsGaps = operand.access !== 'read' && core.memory.unwritten.find(start, end) !== undefined;
    window.keepsRuns = proposal.needsRuns || fillsGaps || operand.space === 'GM';
    if (operand.space === 'UB') this.ubAddress = core.baseOf('UB');
    window.start = start;
    window.end = end;
    window.bufferKey = bufferKey;
    window.runStart = window.runEnd = operand.address + operand.type.bits / 8;
    window.hitCount = 0;
    window.model = model;
    open.push(window);
  }

  /** A read keeps clear of unwritten bytes. A write to GM looks only ahead, since another core's part lies behind. */
  private rangeAround({
    address,
    space,
    access,
    offsetBytes = 0,
    endBytes = 0,
    safeBytes,
    buffer,
  }: Operand): [number, number] {
    let start = address - offsetBytes + (buffer?.startBytes ?? 0);
    let end = address + Math.min(endBytes - offsetBytes, safeBytes);
    if (space === 'GM') {
      start = access === 'read' ? Math.max(start, address - GLOBAL_REACH_BYTES) : address;
      end = Math.min(end, address + GLOBAL_REACH_BYTES);
    }
    if (access !== 'read') return [start, end];
    const { unwritten } = this.core.memory;
    return [unwritten.within(start, address).at(-1)?.end ?? start, unwritten.find(address, end)?.start ?? end];
  }

  private windowAt(site: CallSite | undefined, accessCode: number): ScalarWindow {
    let windows = this.bySite.get(site);
    if (!windows) this.bySite.set(site, (windows = []));
    return (windows[accessCode] ??= new ScalarWindow(site, accessCode));
  }

  private settle(window: ScalarWindow): void {
    this.flush(window);
    window.model = undefined;
    if (window.hitCount < WORTHWHILE_HITS) backOff(window);
    else window.patience = 0;
  }

  private flush(window: ScalarWindow): void {
    const { model, runStart, runEnd } = window;
    if (!model || !window.keepsRuns || runStart === runEnd) return;
    const { fiber, memory } = this.core.machine;
    const { site } = fiber;
    const operand = spanOf(model.operands[0], runStart, runEnd);
    window.runStart = runEnd;
    fiber.site = window.site;
    announce(this.core, { ...model, operands: [operand] });
    fiber.site = site;
    if (operand.access !== 'read') memory.markWritten(runStart, runEnd - runStart);
  }
}

function backOff(window: ScalarWindow): void {
  window.patience = Math.min(2 * window.patience + 1, MAX_PATIENCE);
}

/** The same tensor, from `start` to `end`. */
function spanOf(element: Operand, start: number, end: number): Operand {
  const operand = new Operand(element.role, element.argumentIndex, element.type, element.access);
  operand.space = element.space;
  operand.offsetBytes = element.offsetBytes;
  operand.endBytes = element.endBytes;
  operand.handle = element.handle;
  operand.buffer = element.buffer;
  operand.address = element.address;
  operand.safeBytes = element.safeBytes;
  advance(operand, start - element.address);
  operand.footprint = contiguousFootprint(end - start);
  return operand;
}
