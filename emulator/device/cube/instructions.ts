/** LoadData, Mmad, Fixpipe, and the copies that change a format. */
import { CUBE_DECODERS, readConversion, readImage, type Conversion } from '../../instructions/decode/cube';
import { forEachRange } from '../../instructions/footprint';
import { pipeOf } from '../../instructions/hardware';
import { tapOf, windowOf } from '../../instructions/image';
import type { Instruction, Known } from '../../instructions/instruction';
import { offsetOn, plainAxis } from '../../instructions/matrix';
import type { Machine } from '../../machine/machine';
import type { NativeTable } from '../../machine/native';
import { coreOf, type Core } from '../core';
import { fillElements } from '../elements';
import { instruction } from '../issue';
import { findUnwritten, markWritten } from '../unwritten';
import { convertInto, markDestination } from './convert';
import { findGaps, markGaps } from './gaps';
import { addProduct, CubeScratch, startSums } from './multiply';
import { addressIn, copyElement, rawArrayOf, transfer, viewOf } from './view';

function move(core: Core, decoded: Instruction, conversion?: Conversion): void {
  const [destination, source] = decoded.operands;
  const count = source.footprint?.extentBytes ? (source.matrices?.count ?? 0) : 0;
  const mayHaveGaps = findUnwritten(core, source) !== undefined;
  const atomic = core.registers.atomicOperation ?? 'none';
  if (destination.access === 'atomic') conversion ??= { factor: 0, scaling: 'none', isRelu: false, atomic };
  markDestination(core, decoded);
  for (let index = 0; index < count; index++) {
    const [to, from] = [viewOf(destination, index), viewOf(source, index)];
    const gaps = mayHaveGaps ? findGaps(core, source, from) : undefined;
    if (conversion) convertInto(core, destination, index, from, conversion, decoded.operands.at(2));
    else transfer(core, to, from);
    if (gaps) markGaps(core, decoded, { ...to, columns: from.columns }, gaps);
    if (to.columns === from.columns) continue;
    const zeros = { ...from, columns: to.columns - from.columns, row: plainAxis(0), column: plainAxis(1) };
    const padding = { ...to, address: addressIn(to, 0, from.columns) };
    transfer(core, padding, { ...zeros, address: core.machine.state(Zeros).address });
  }
}

class Zeros {
  readonly address: number;

  constructor({ memory }: Machine) {
    this.address = memory.allocate(32, 'static').address;
  }
}

function fill(core: Core, { operands: [destination] }: Instruction, _dst: Known, value: number): void {
  const { address, footprint, type } = destination;
  if (!footprint) return;
  const elementBytes = Math.ceil(type.bits / 8);
  forEachRange(footprint, (offset, length) => fillElements(core.memory, address + offset, length, value, elementBytes));
  markWritten(core, destination);
}

/** Places outside the feature map take the padding value, and columns beyond its channels are 0. */
function unroll(core: Core, decoded: Instruction, _dst: Known, _src: Known, imageAddress: Known): void {
  const [destination, source] = decoded.operands;
  const image = readImage(core, imageAddress);
  if (!image) return;
  const zero = core.machine.state(Zeros).address;
  const { memory } = core;
  const target = viewOf(destination);
  const { rows, columns, type } = target;
  const elementBytes = type.bits / 8;
  const raw = rawArrayOf(memory, type);
  const taps = Array.from({ length: columns }, (_, column) => tapOf(image, 256 / type.bits, column));
  const columnOffsets = taps.map((_, column) => offsetOn(target.column, column));
  const origin = findUnwritten(core, source);
  const isWritten = origin && memory.writtenFlags(source.address, source.footprint?.extentBytes ?? 0);
  const flags = new Uint8Array(origin ? rows * columns : 0);
  const first = source.address / elementBytes;
  for (let row = 0; row < rows; row++) {
    const window = windowOf(image, row);
    const line = addressIn(target, row, 0) / elementBytes;
    for (let column = 0; column < columns; column++) {
      const tap = taps[column];
      const y = window.y + (tap?.y ?? 0);
      const x = window.x + (tap?.x ?? 0);
      const isInside = tap !== undefined && y >= 0 && y < image.height && x >= 0 && x < image.width;
      const from = isInside ? tap.offset + (y * image.width + x) * tap.pixelStride : -1;
      const to = line + columnOffsets[column];
      if (raw) raw[to >>> 0] = isInside ? raw[(first + from) >>> 0] : tap ? image.padding : 0;
      else copyElement(memory, type, to * elementBytes, type, isInside ? (first + from) * elementBytes : zero);
      if (isInside && isWritten?.[Math.floor(from * elementBytes)] === 0) flags[row * columns + column] = 1;
    }
  }
  markWritten(core, destination);
  if (origin) markGaps(core, decoded, target, { flags, columns, origin: { readAt: core.site, ...origin } });
}

function mmad(core: Core, decoded: Instruction): void {
  const [destination, a, b] = decoded.operands;
  const sums = startSums(core, core.machine.state(CubeScratch).sums, a, b, decoded.operands.at(3));
  addProduct(core, sums, a, b);
  transfer(core, viewOf(destination), sums.view);
  markWritten(core, destination);
  if (sums.gaps) markGaps(core, decoded, viewOf(destination), sums.gaps);
}

const moveMatrix = instruction(CUBE_DECODERS.__belay_cube_move, (core, decoded) => move(core, decoded));

export const cubeNatives: NativeTable = {
  __belay_move_matrix: moveMatrix,
  __belay_cube_move: moveMatrix,
  __belay_cube_convert: instruction(
    CUBE_DECODERS.__belay_cube_convert,
    (core, decoded, _call, _dst, _src, conversion) => move(core, decoded, readConversion(core, conversion)),
  ),
  __belay_cube_fill: instruction(
    (context, dst: Known, _value: number) => CUBE_DECODERS.__belay_cube_fill(context, dst),
    fill,
  ),
  __belay_cube_unroll: instruction(CUBE_DECODERS.__belay_cube_unroll, unroll),
  __belay_cube_Mmad: instruction(CUBE_DECODERS.__belay_cube_Mmad, mmad),
  __belay_order_pipes: (machine: Machine, from: number, to: number) => coreOf(machine).order(pipeOf(from), pipeOf(to)),
};
