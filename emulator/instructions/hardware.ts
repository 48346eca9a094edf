/** The parts of a core. The lists follow the enumerations in the headers basic/core.h and basic/types.h. */
import type { Chip } from '../machine/chips';

export const BLOCK_BYTES = 32;
export const REPEAT_BYTES = 256;
export const BLOCKS_PER_REPEAT = REPEAT_BYTES / BLOCK_BYTES;
export const MAX_REPEATS = 255;

export function roundUp(value: number, unit: number): number {
  return Math.ceil(value / unit) * unit;
}

export const SPACES = ['GM', 'UB', 'L1', 'L0A', 'L0B', 'L0C', 'BIAS', 'FIXBUF'] as const;
export type Space = (typeof SPACES)[number];

// prettier-ignore
export const POSITIONS = [
  'GM', 'A1', 'A2', 'B1', 'B2', 'C1', 'C2', 'CO1', 'CO2', 'VECIN', 'VECOUT', 'VECCALC', 'SPM', 'TSCM', 'C2PIPE2GM',
  'C2PIPE2LOCAL', 'MAX',
] as const;
export type Position = (typeof POSITIONS)[number];

export function spaceOf(position: Position, chip: Chip): Space {
  switch (position) {
    case 'GM':
      return 'GM';
    case 'A1':
    case 'B1':
    case 'SPM':
    case 'TSCM':
      return 'L1';
    case 'A2':
      return 'L0A';
    case 'B2':
      return 'L0B';
    case 'CO1':
      return 'L0C';
    case 'C1':
      return hasFixpipe(chip) ? 'L1' : 'UB';
    case 'C2':
      return hasFixpipe(chip) ? 'BIAS' : 'L0C';
    case 'CO2':
      return chip.hasSplitCores ? 'GM' : 'UB';
    case 'C2PIPE2GM':
      return 'FIXBUF';
    default:
      return 'UB';
  }
}

export function hasFixpipe(chip: Chip): boolean {
  return chip.architecture === 'A2' || chip.architecture === '310B';
}

const BIAS_TABLE_BYTES = 1024;
const FIXPIPE_BUFFER_BYTES = 7 * 1024;

export function capacityBytesOf(space: Space, chip: Chip): number {
  switch (space) {
    case 'UB':
      return chip.ubBytes;
    case 'L1':
      return chip.l1Bytes;
    case 'L0A':
      return chip.l0aBytes;
    case 'L0B':
      return chip.l0bBytes;
    case 'L0C':
      return chip.l0cBytes;
    case 'BIAS':
      return BIAS_TABLE_BYTES;
    case 'FIXBUF':
      return FIXPIPE_BUFFER_BYTES;
    case 'GM':
      return chip.globalMemoryBytes;
  }
}

export function alignBytesOf(space: Space | undefined): number {
  return space === 'L0A' || space === 'L0B' ? 512 : space === 'L0C' ? 64 : BLOCK_BYTES;
}

export type Pipe = 'S' | 'V' | 'M' | 'MTE1' | 'MTE2' | 'MTE3' | 'FIX';

const PIPES: readonly (Pipe | 'ALL')[] = ['S', 'V', 'M', 'MTE1', 'MTE2', 'MTE3', 'ALL'];

/** Decodes a `pipe_t`. */
export function pipeOf(code: number): Pipe | 'ALL' {
  return PIPES[code] ?? 'FIX';
}

/** A kind of flag: one pipe sets it, and another waits for it. */
export interface HardEvent {
  readonly name: string;
  readonly from: Pipe;
  readonly to: Pipe;
}

const eventsByName = new Map<string, HardEvent>();

/** Equal events are the same object. */
export function hardEvent(from: Pipe, to: Pipe): HardEvent {
  const name = `${from}_${to}`;
  const event = eventsByName.get(name) ?? { name, from, to };
  eventsByName.set(name, event);
  return event;
}

export const HARD_EVENTS: readonly HardEvent[] = `MTE2_MTE1 MTE1_MTE2 MTE1_M M_MTE1 MTE2_V V_MTE2 MTE3_V V_MTE3 M_V V_M
  V_V MTE3_MTE1 MTE1_MTE3 MTE1_V MTE2_M M_MTE2 V_MTE1 M_FIX FIX_M MTE3_MTE2 MTE2_MTE3 S_V V_S S_MTE2 MTE2_S S_MTE3 MTE3_S
  MTE2_FIX FIX_MTE2 FIX_S M_S FIX_MTE3 MTE1_FIX FIX_MTE1 FIX_FIX`
  .split(/\s+/)
  .map((name) => hardEvent(...(name.split('_') as [Pipe, Pipe])));

/** The pipe that copies from one memory to another. Undefined where no plain copy can. */
export function copyPipe(source: Space, destination: Space): Pipe | undefined {
  if (source === 'GM') return destination === 'UB' || destination === 'L1' ? 'MTE2' : undefined;
  if (source === 'L0C') return destination === 'UB' ? 'V' : undefined;
  if (source === 'UB') {
    if (destination === 'UB' || destination === 'L0C') return 'V';
    return destination === 'GM' || destination === 'L1' ? 'MTE3' : undefined;
  }
  if (source !== 'L1') return undefined;
  if (destination === 'GM') return 'MTE3';
  if (destination === 'FIXBUF') return 'FIX';
  return destination === 'UB' || destination === 'BIAS' || destination === 'L0C' ? 'MTE1' : undefined;
}

/** The flag that `EnQue` sets and `DeQue` waits for. `FreeTensor` sets its reverse. */
export function queueEvent(source: Space, destination: Space, chip: Chip): HardEvent {
  if (source === 'L0C') return hardEvent('M', hasFixpipe(chip) ? 'FIX' : 'V');
  if (source === 'UB' && destination === 'GM') return hardEvent('V', 'MTE3');
  if (source === 'UB' && destination === 'UB') return hardEvent('MTE2', 'MTE3');
  const producer = source === 'GM' ? 'MTE2' : source === 'UB' ? 'MTE3' : 'MTE1';
  if (destination === 'L1') return hardEvent(producer, 'MTE1');
  return hardEvent(producer, destination === 'UB' ? 'V' : destination === 'FIXBUF' ? 'FIX' : 'M');
}
