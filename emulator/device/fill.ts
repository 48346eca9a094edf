/** The instructions of basic/fill.h that move bits without looking at them. */
import { BASIC_APIS } from '../instructions/basic-apis';
import { COPY_DECODERS } from '../instructions/decode/copy';
import { LANEWISE_DECODERS } from '../instructions/decode/lanewise';
import { contiguousFootprint, forEachRange } from '../instructions/footprint';
import { BLOCK_BYTES, BLOCKS_PER_REPEAT, MAX_REPEATS, REPEAT_BYTES, roundUp } from '../instructions/hardware';
import { Operand, type Instruction } from '../instructions/instruction';
import type { Native, NativeTable } from '../machine/native';
import { initOrder } from '../rules/init-order';
import { usedUbBytes } from './buffers';
import { coreOf, type Core } from './core';
import { fillElements } from './elements';
import { announce, instruction, issue } from './issue';
import { forEachSpan, laneAddress } from './spans';
import { followLanes, markWritten, mayHoldUnwritten, readBy } from './unwritten';

const MAX_BORROWED_BYTES = MAX_REPEATS * REPEAT_BYTES;

function fillOperand(core: Core, operand: Operand, element: number): void {
  const { address, footprint, type } = operand;
  if (!footprint) return;
  const elementBytes = Math.ceil(type.bits / 8);
  forEachRange(footprint, (offset, length) =>
    fillElements(core.memory, address + offset, length, element, elementBytes),
  );
  markWritten(core, operand);
}

function copyLanes(core: Core, decoded: Instruction): void {
  const { u8 } = core.memory;
  const laneBytes = decoded.operands[0].type.bits / 8;
  followLanes(core, decoded);
  forEachSpan(decoded, decoded.operands, ([target, source], count) =>
    u8.copyWithin(target, source, source + count * laneBytes),
  );
}

function broadcastToBlocks(core: Core, { operands: [destination, source], walk }: Instruction): void {
  const { memory } = core;
  const elementBytes = source.type.bits / 8;
  const count = (walk?.lanes?.repeatCount ?? 0) * BLOCKS_PER_REPEAT;
  // The destination may lie over the source.
  const elements = memory.u8.slice(source.address, source.address + count * elementBytes);
  const gaps = mayHoldUnwritten(core, source)
    ? memory.unwritten.within(source.address, source.address + elements.length)
    : [];
  const blockAt = (index: number): number =>
    laneAddress(
      destination,
      Math.floor(index / BLOCKS_PER_REPEAT),
      ((index % BLOCKS_PER_REPEAT) * BLOCK_BYTES) / elementBytes,
    );
  for (let index = 0; index < count; index++) {
    const block = blockAt(index);
    for (let byte = 0; byte < BLOCK_BYTES; byte++)
      memory.u8[block + byte] = elements[index * elementBytes + (byte % elementBytes)];
  }
  markWritten(core, destination);
  const derive = readBy(core);
  for (const { start, end, value } of gaps) {
    for (
      let index = Math.floor((start - source.address) / elementBytes);
      source.address + index * elementBytes < end;
      index++
    ) {
      memory.unwritten.set(blockAt(index), blockAt(index) + BLOCK_BYTES, derive(value));
    }
  }
}

/** The library fills the UB that the TPipe has not handed out, and copies that to GM as often as needed. */
function globalFill(decode: typeof COPY_DECODERS.__belay_InitOutput): Native {
  return (machine, code: number, gm: number, count: number, element: number) => {
    const core = coreOf(machine);
    if (core.kind === 'cube') return;
    const decoded = decode(core, code, gm, count);
    const [destination] = decoded.operands;
    const usedBytes = usedUbBytes(core) ?? 0;
    initOrder.check({ apiName: decoded.api.name, hasPipe: core.pipes.length > 0, usedBytes }, core);
    const neededBytes = roundUp(destination.footprint?.extentBytes ?? 0, BLOCK_BYTES);
    const scratch = new Operand('scratch', -2, destination.type, 'write');
    core.locateLocal(scratch, 'UB', usedBytes);
    scratch.footprint = contiguousFootprint(Math.max(0, Math.min(neededBytes, MAX_BORROWED_BYTES, scratch.safeBytes)));
    // Successive calls share the scratch, and the library gives no way to order them.
    if (core.state(GlobalFills).count++ > 0) core.order('MTE3', 'V');
    announce(core, { api: decoded.api, pipe: 'V', operands: [scratch], flow: 'fill' });
    core.order('V', 'MTE3');
    scratch.access = 'read';
    if (issue(core, { ...decoded, operands: [destination, scratch] })) fillOperand(core, destination, element);
    if (decoded.api === BASIC_APIS.InitGlobalMemory) core.order('MTE3');
  };
}

class GlobalFills {
  count = 0;
}

export const fillNatives: NativeTable = {
  __belay_Duplicate: instruction(
    LANEWISE_DECODERS.__belay_Duplicate,
    (core, { operands }, _dstCode, _sourceCode, _dst, _src0, element = 0) => fillOperand(core, operands[0], element),
  ),
  __belay_Copy: instruction(LANEWISE_DECODERS.__belay_Copy, copyLanes),
  __belay_Brcb: instruction(LANEWISE_DECODERS.__belay_Brcb, broadcastToBlocks),
  __belay_InitGlobalMemory: globalFill(COPY_DECODERS.__belay_InitGlobalMemory),
  __belay_InitOutput: globalFill(COPY_DECODERS.__belay_InitOutput),
};
