/** `aclDataBuffer`, `aclTensorDesc` and the number helpers: plain host data that sample programs keep their books in. */
import type { NativeTable } from '../../machine/native';
import { message } from '../../message';
import { decodeHalf, encodeHalf } from '../../numbers/float16';
import { output64, Refusal, returningStatus, returningValue } from './api';
import { runtimeContext } from './buffers';
import { DATA_TYPES } from './data-types';
import { HandleKind } from './handles';
import { ACL } from './status';

interface Description {
  readonly typeCode: number;
  readonly format: number;
  readonly shape: readonly number[];
  nameAddress?: number;
}

export const BUFFER = new HandleKind<{ address: number; sizeBytes: number }>('data buffer', ACL.invalidParameter);
export const DESCRIPTION = new HandleKind<Description>('tensor description', ACL.invalidParameter);

export const descriptorNatives: NativeTable = {
  aclFloat16ToFloat: (_machine, bits: number) => decodeHalf(bits),
  aclFloatToFloat16: (_machine, value: number) => encodeHalf(value),
  aclDataTypeSize: (_machine, typeCode: number) => elementBytes(typeCode),

  ...returningValue(0, {
    aclCreateDataBuffer: (machine, address, sizeBytes) => BUFFER.create(machine, { address, sizeBytes }),
    aclGetDataBufferAddr: (machine, handle) => handle && BUFFER.resolve(machine, handle).address,
    aclGetDataBufferSize: (machine, handle) => handle && BUFFER.resolve(machine, handle).sizeBytes,
    aclGetDataBufferSizeV2: (machine, handle) => handle && BUFFER.resolve(machine, handle).sizeBytes,
    aclCreateTensorDesc(machine, typeCode, dimensionCount, dimensions, format): number {
      const shape = runtimeContext(machine, ACL.invalidParameter).readIntegers('dims', dimensions, dimensionCount);
      return DESCRIPTION.create(machine, { typeCode, format, shape });
    },
    aclGetTensorDescNumDims: (machine, handle) => DESCRIPTION.resolve(machine, handle).shape.length,
    aclGetTensorDescElementCount: (machine, handle) => elementCount(DESCRIPTION.resolve(machine, handle).shape),
    aclGetTensorDescSize(machine, handle): number {
      const { shape, typeCode } = DESCRIPTION.resolve(machine, handle);
      return elementCount(shape) * elementBytes(typeCode);
    },
    aclGetTensorDescName: (machine, handle) =>
      (DESCRIPTION.resolve(machine, handle).nameAddress ??= machine.memory.allocateString('')),
  }),
  ...returningValue(-1, {
    aclGetTensorDescType: (machine, handle) => DESCRIPTION.resolve(machine, handle).typeCode,
    aclGetTensorDescFormat: (machine, handle) => DESCRIPTION.resolve(machine, handle).format,
    aclGetTensorDescDim: (machine, handle, index) => DESCRIPTION.resolve(machine, handle).shape.at(index) ?? -1,
  }),
  ...returningStatus({
    aclDestroyDataBuffer: (machine, handle) => void (handle && BUFFER.destroy(machine, handle)),
    aclUpdateDataBuffer: (machine, handle, address, sizeBytes) =>
      void Object.assign(BUFFER.resolve(machine, handle), { address, sizeBytes }),
    aclDestroyTensorDesc: (machine, handle) => void (handle && DESCRIPTION.destroy(machine, handle)),
    aclSetTensorDescName(machine, handle, name): void {
      DESCRIPTION.resolve(machine, handle).nameAddress = machine.memory.allocateString(machine.memory.readString(name));
    },
    aclGetTensorDescDimV2(machine, handle, index, output): void {
      const length = DESCRIPTION.resolve(machine, handle).shape.at(index);
      if (length === undefined) throw new Refusal(ACL.invalidParameter, message`The tensor has no dimension ${index}.`);
      output64(machine, output, length);
    },
  }),
};

export function elementCount(shape: readonly number[]): number {
  return shape.reduce((product, length) => product * Math.max(length, 0), 1);
}

function elementBytes(typeCode: number): number {
  return DATA_TYPES.get(typeCode)?.sizeBytes ?? 0;
}
