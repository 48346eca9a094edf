import { ELEMENT_TYPES, type ElementType } from '../../collectives/elements';

export interface DataType {
  /** The enumerator: `ACL_FLOAT`. */
  readonly name: string;
  readonly sizeBytes: number;
  /** The type of a value, or of each part of a complex one. */
  readonly part: ElementType;
  readonly isComplex: boolean;
}

const { fp16, bfp16, fp32, fp64, int8, int16, int32, int64, uint8, uint16, uint32, uint64, bool } = ELEMENT_TYPES;

const ROWS: readonly [code: number, name: string, part: ElementType, partCount?: 2][] = [
  [0, 'FLOAT', fp32],
  [1, 'FLOAT16', fp16],
  [2, 'INT8', int8],
  [3, 'INT32', int32],
  [4, 'UINT8', uint8],
  [6, 'INT16', int16],
  [7, 'UINT16', uint16],
  [8, 'UINT32', uint32],
  [9, 'INT64', int64],
  [10, 'UINT64', uint64],
  [11, 'DOUBLE', fp64],
  [12, 'BOOL', bool],
  [16, 'COMPLEX64', fp32, 2],
  [17, 'COMPLEX128', fp64, 2],
  [27, 'BF16', bfp16],
  [33, 'COMPLEX32', fp16, 2],
];

/** By the value of `aclDataType`. */
export const DATA_TYPES: ReadonlyMap<number, DataType> = new Map(
  ROWS.map(([code, name, part, partCount = 1]) => [
    code,
    { name: `ACL_${name}`, sizeBytes: part.sizeBytes * partCount, part, isComplex: partCount === 2 },
  ]),
);

export function dataTypeName(code: number): string {
  return DATA_TYPES.get(code)?.name ?? `type ${code}`;
}
