import { reduceElements, type ElementType, type Reduction } from '../../collectives/elements';
import type { ChipFamily } from '../../machine/chips';
import { NOT_EMULATED } from '../../machine/machine';
import type { NativeTable } from '../../machine/native';
import { message } from '../../message';
import { countUnit } from '../../rules/count-unit';
import { dtypeMismatch } from '../../rules/dtype-mismatch';
import { misalignedAddress } from '../../rules/misaligned-address';
import { reservedArgument } from '../../rules/reserved-argument';
import { Refusal, refuse, requirePointers, returningStatus, type CallContext } from './api';
import { bytesLeft, checkWritten, findAllocation, requireDeviceBuffer, runtimeContext } from './buffers';
import { DATA_TYPES, dataTypeName } from './data-types';
import { streamForWork } from './devices';
import { Hazards } from './hazards';
import { dtypeUnsupported } from './shared-rules';
import { ACL } from './status';

const KINDS: Readonly<Partial<Record<number, Reduction>>> = { 10: 'sum', 11: 'max', 12: 'min' };
const KIND_EQUAL = 13;

const TYPES: Readonly<Record<ChipFamily, readonly string[]>> = {
  A2: ['int8', 'int16', 'int32', 'fp16', 'fp32', 'bfp16'],
  A3: ['int8', 'int16', 'int32', 'fp16', 'fp32', 'bfp16'],
  '310B': ['int8', 'int16', 'int32', 'fp16', 'fp32'],
  '310P': ['int16', 'fp16', 'fp32'],
  '910': ['fp32'],
};

export const reduceAsyncNatives: NativeTable = returningStatus({
  aclrtReduceAsync(machine, ...values): void {
    const [target, source, sizeBytes, kind, , handle] = values;
    const type = checkReduceAsync(runtimeContext(machine, ACL.invalidParameter), values);
    if (kind === KIND_EQUAL)
      machine.fail(
        NOT_EMULATED,
        message`ACL_RT_MEMCPY_SDMA_AUTOMATIC_EQUAL is not emulated: its meaning is not documented.`,
      );
    const reduction = KINDS[kind];
    if (!type || !reduction || sizeBytes === 0)
      throw new Refusal(ACL.invalidParameter, message`The count is 0 or the kind is unknown.`);
    const stream = streamForWork(machine, handle);
    const buffers = [
      { name: 'dst', address: target, sizeBytes },
      { name: 'src', address: source, sizeBytes },
    ];
    for (const buffer of buffers) {
      requireDeviceBuffer(machine, ACL.invalidParameter, buffer, stream);
      requireAligned(machine, ACL.unaligned, buffer, type);
    }
    const availableBytes = buffers.map(({ name, address }) =>
      bytesLeft(findAllocation(machine, ACL.invalidParameter, name, address), address),
    );
    checkCountIsBytes(machine, type, sizeBytes, availableBytes);
    stream.submit((queue) => {
      const work = queue.perform('aclrtReduceAsync', (self) => {
        for (const buffer of buffers) checkWritten(machine, self, buffer);
        reduceElements(machine.memory, type, reduction, target, source, sizeBytes / type.sizeBytes);
        machine.memory.markWritten(target, sizeBytes);
      });
      machine.state(Hazards).record(work, 'writes', [buffers[0]]);
      machine.state(Hazards).record(work, 'reads', [buffers[1]]);
    });
  },
});

/** Checks what the arguments alone can show. Returns the element type, if that is known. */
export function checkReduceAsync(
  context: CallContext,
  [dst, src, sizeBytes, kind, typeCode, , reserve]: readonly number[],
): ElementType | undefined {
  const { family, socVersion } = context.chip;
  requirePointers(context, ACL.invalidParameter, { dst, src });
  if (reserve > 0)
    refuse(
      context,
      ACL.invalidParameter,
      reservedArgument,
      message`The last argument of aclrtReduceAsync is reserved. Pass nullptr.`,
    );
  const foreignName = /\bHCCL_DATA_TYPE_\w+/.exec(
    /^\W*(static_cast)?\W*aclDataType\W+\w+\W*$/.exec(context.argumentText(4))?.[0] ?? '',
  );
  if (foreignName) {
    context.report(
      dtypeMismatch,
      message`${foreignName[0]} is an HcclDataType. As an aclDataType its number means ${dataTypeName(typeCode)}. Use an ACL_ constant.`,
    );
  }
  if (family === '310P' && kind > 10) {
    refuse(context, ACL.unsupported, dtypeUnsupported, message`On ${socVersion}, aclrtReduceAsync can only sum.`);
  }
  if (Number.isNaN(typeCode)) return undefined;
  const type = DATA_TYPES.get(typeCode);
  if (!type || type.isComplex || !TYPES[family].includes(type.part.name)) {
    const text = message`aclrtReduceAsync does not take ${dataTypeName(typeCode)} on ${socVersion}. It takes ${TYPES[family].join(', ')}.`;
    return refuse(context, type ? ACL.unsupported : ACL.invalidParameter, dtypeUnsupported, text);
  }
  if (sizeBytes % type.sizeBytes > 0) {
    const text = message`aclrtReduceAsync counts bytes, and ${sizeBytes} is not a whole number of ${type.sizeBytes}-byte elements. For ${sizeBytes} elements, pass ${sizeBytes * type.sizeBytes}.`;
    refuse(context, ACL.invalidParameter, countUnit, text, { severity: 'error' });
  }
  return type.part;
}

export function checkCountIsBytes(
  context: Pick<CallContext, 'report'>,
  type: ElementType,
  count: number,
  availableBytes: readonly number[],
): void {
  if (type.sizeBytes === 1 || !availableBytes.every((sizeBytes) => sizeBytes === count * type.sizeBytes)) return;
  const text = message`The count ${count} is the number of elements in both buffers, but aclrtReduceAsync counts bytes: only the first ${count / type.sizeBytes} are reduced. Pass ${count * type.sizeBytes}.`;
  context.report(countUnit, text);
}

export function requireAligned(
  context: Pick<CallContext, 'report'>,
  status: number,
  buffer: { name: string; address: number },
  type: ElementType,
): void {
  const excessBytes = buffer.address % type.sizeBytes;
  if (excessBytes > 0) {
    refuse(
      context,
      status,
      misalignedAddress,
      message`The buffer ${buffer.name} starts ${excessBytes} bytes past a multiple of ${type.sizeBytes}, the size of one ${type.name}.`,
    );
  }
}
