/** GetValue, SetValue and `tensor(i)`. The natives check an element and return its address; the header does the rest. */
import type { CallSite } from '../compiler/model/ir';
import { BASIC_APIS } from '../instructions/basic-apis';
import { GLOBAL_TENSOR, LOCAL_TENSOR } from '../instructions/decode/context';
import { advance, COPY_DECODERS, SCALAR_ACCESSES } from '../instructions/decode/copy';
import { elementTypeOf, sizeBytesOf } from '../instructions/element-types';
import { contiguousFootprint } from '../instructions/footprint';
import { Operand, type Instruction } from '../instructions/instruction';
import type { Machine } from '../machine/machine';
import type { Memory, Unwritten } from '../machine/memory';
import type { NativeTable } from '../machine/native';
import { message } from '../message';
import type { Int64 } from '../numbers/int64';
import { nameOf } from '../rules/kernel-rule';
import { reportUnwrittenUse } from '../rules/uninitialized-read';
import { forgiveRawStores } from './copy';
import { currentCore, type Core } from './core';
import { announce, issue } from './issue';

/** By type code and access. Scalar loops would otherwise spend their time allocating. */
const reusedInstructions: (Instruction | undefined)[] = [];

function reusedInstruction(code: number, accessCode: number): Instruction {
  const key = code * SCALAR_ACCESSES.length + accessCode;
  let reused = reusedInstructions[key];
  if (!reused) {
    const operand = new Operand('tensor', -1, elementTypeOf(code), SCALAR_ACCESSES[accessCode]);
    operand.footprint = contiguousFootprint(operand.type.bits / 8);
    const api = operand.access === 'write' ? BASIC_APIS.SetValue : BASIC_APIS.GetValue;
    reusedInstructions[key] = reused = { api, pipe: 'S', operands: [operand], flow: 'other' };
  }
  return reused;
}

function accessElement(
  core: Core,
  isGlobal: boolean,
  tensor: number,
  index: Int64,
  code: number,
  accessCode: number,
): number {
  core.scalarWindows.flushAll();
  let decoded = reusedInstruction(code, accessCode);
  let operand = decoded.operands[0];
  const sizeBytes = operand.type.bits / 8;
  operand.buffer = operand.fault = undefined;
  core.locate(operand, tensor, isGlobal);
  advance(operand, Number(index) * sizeBytes);
  if (isPlainlyRight(core, operand, sizeBytes)) announce(core, decoded);
  else {
    decoded = COPY_DECODERS[isGlobal ? '__belay_global_element' : '__belay_local_element'](
      core,
      tensor,
      index,
      code,
      accessCode,
    );
    operand = decoded.operands[0];
    if (!issue(core, decoded)) return spareElement(core.machine, sizeBytes);
    // One mistake draws one finding.
    if (!isPlainlyRight(core, operand, sizeBytes)) return operand.address;
  }
  const { address } = operand;
  const { taken } = core;
  if (taken && operand.access !== 'read') passOnUnwritten(core, decoded, taken.value, sizeBytes);
  else if (core.memory.unwritten.find(address, address + sizeBytes)) touchUnwritten(core, decoded, sizeBytes);
  if (!core.machine.options.isDebugged && !core.taken) {
    core.scalarWindows.propose(decoded, accessCode, isGlobal ? GLOBAL_KEY : bufferKeyOf(core.memory, tensor));
  }
  return address;
}

function isPlainlyRight(core: Core, operand: Operand, sizeBytes: number): boolean {
  const { space, offsetBytes = -1, endBytes = 0, buffer } = operand;
  const isReachable = space === 'GM' ? !operand.fault : space === 'UB' && core.kind !== 'cube';
  const isInside = offsetBytes >= (buffer?.startBytes ?? 0) && offsetBytes + sizeBytes <= endBytes;
  return isReachable && isInside && sizeBytes <= operand.safeBytes && buffer?.state !== 'free';
}

function touchUnwritten(core: Core, decoded: Instruction, sizeBytes: number): void {
  const { memory, machine } = core;
  const [operand] = decoded.operands;
  const { address, access, offsetBytes = 0, buffer } = operand;
  if (access !== 'read') return memory.markWritten(address, sizeBytes);
  if (operand.space === 'GM') forgiveRawStores(core, address, sizeBytes);
  const gap = memory.unwritten.find(address, address + sizeBytes);
  if (!gap || core.taken) return;
  const element = Math.floor((offsetBytes - (buffer?.startBytes ?? 0)) / sizeBytes);
  const { site } = core;
  const name = nameOf(operand, decoded, core);
  core.scalarWindows.closeAll();
  core.taken = {
    value: core.state(TakenRecords).of(gap.value, site),
    report: () =>
      reportUnwrittenUse(machine, gap.value, site, message`GetValue reads element ${element} of the buffer of ${name}`),
  };
}

/** Equal records keep their ranges joined. */
class TakenRecords {
  private readonly byOrigin = new Map<Unwritten, Unwritten>();

  of(origin: Unwritten, site: CallSite | undefined): Unwritten {
    const record = origin.takenAt ? origin : (this.byOrigin.get(origin) ?? { readAt: site, ...origin, takenAt: site });
    this.byOrigin.set(origin, record);
    return record;
  }
}

/** Scalars are not followed, so a stored value is taken to rest on the reads since the last store. */
function passOnUnwritten(core: Core, decoded: Instruction, value: Unwritten, sizeBytes: number): void {
  const [operand] = decoded.operands;
  const { address, space } = operand;
  const stored =
    space === 'GM' ? { site: core.site, name: nameOf(operand, decoded, core), isFiller: false } : undefined;
  core.memory.unwritten.set(address, address + sizeBytes, stored ? { ...value, stored } : value);
  core.taken = undefined;
}

/** The unused far end of the stack stands in for an element that does not exist. It reads as zero. */
function spareElement({ fiber, memory }: Machine, sizeBytes: number): number {
  memory.u8.fill(0, fiber.stackLimit, fiber.stackLimit + sizeBytes);
  return fiber.stackLimit;
}

const GLOBAL_KEY = -1;

/** The position is below 32, and the end of a buffer is a multiple of that. */
function bufferKeyOf({ view }: Memory, tensor: number): number {
  return view.getUint32(tensor + LOCAL_TENSOR.end, true) + view.getUint8(tensor + LOCAL_TENSOR.position);
}

export const scalarAccessNatives: NativeTable = {
  __belay_local_element(machine: Machine, tensor: number, index: number, code: number, access: number): number {
    const { memory, fiber } = machine;
    const windows = fiber.core?.scalarWindows;
    const sizeBytes = sizeBytesOf(code);
    if (windows) {
      const address = windows.ubAddress + memory.view.getInt32(tensor + LOCAL_TENSOR.offset, true) + index * sizeBytes;
      if (windows.admit(fiber.site, access, address, sizeBytes, bufferKeyOf(memory, tensor))) return address;
    }
    return accessElement(currentCore(machine), false, tensor, index, code, access);
  },

  __belay_global_element(machine: Machine, tensor: number, index: Int64, code: number, access: number): number {
    const { memory, fiber } = machine;
    const sizeBytes = sizeBytesOf(code);
    const address = memory.readPointer(tensor + GLOBAL_TENSOR.address) + Number(index) * sizeBytes;
    if (fiber.core?.scalarWindows.admit(fiber.site, access, address, sizeBytes, GLOBAL_KEY)) return address;
    return accessElement(currentCore(machine), true, tensor, index, code, access);
  },
};
