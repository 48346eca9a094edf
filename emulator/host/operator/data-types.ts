/** `ge::DataType` and `ge::Format`. Their values are those of `aclDataType` and `aclFormat` too. */

interface GraphType {
  readonly name: string;
  readonly bits: number;
  /** What `DTYPE_<name>` stands for in a kernel. */
  readonly kernelType: string;
}

const TYPE_ROWS: readonly [code: number, name: string, bits: number, kernelType?: string][] = [
  [0, 'FLOAT', 32, 'float'],
  [1, 'FLOAT16', 16, 'half'],
  [2, 'INT8', 8, 'int8_t'],
  [3, 'INT32', 32, 'int32_t'],
  [4, 'UINT8', 8],
  [6, 'INT16', 16, 'int16_t'],
  [7, 'UINT16', 16],
  [8, 'UINT32', 32],
  [9, 'INT64', 64, 'int64_t'],
  [10, 'UINT64', 64],
  [11, 'DOUBLE', 64, 'double'],
  [12, 'BOOL', 8, 'bool'],
  [13, 'STRING', 0],
  [16, 'COMPLEX64', 64],
  [17, 'COMPLEX128', 128],
  [18, 'QINT8', 8, 'int8_t'],
  [19, 'QINT16', 16, 'int16_t'],
  [20, 'QINT32', 32, 'int32_t'],
  [21, 'QUINT8', 8],
  [22, 'QUINT16', 16],
  [27, 'BF16', 16, 'bfloat16_t'],
  [28, 'UNDEFINED', 0],
  [29, 'INT4', 4, 'AscendC::int4b_t'],
  [30, 'UINT1', 1],
  [31, 'INT2', 2],
  [32, 'UINT2', 2],
  [33, 'COMPLEX32', 32],
  [34, 'HIFLOAT8', 8],
  [35, 'FLOAT8_E5M2', 8],
  [36, 'FLOAT8_E4M3FN', 8],
  [37, 'FLOAT8_E8M0', 8],
  [40, 'FLOAT4_E2M1', 4],
  [41, 'FLOAT4_E1M2', 4],
];

export const GRAPH_TYPES: ReadonlyMap<number, GraphType> = new Map(
  TYPE_ROWS.map(([code, name, bits, kernelType = `uint${Math.min(Math.max(bits, 8), 64)}_t`]) => [
    code,
    { name: `DT_${name}`, bits, kernelType },
  ]),
);

export const FORMAT_ND = 2;

export const FORMAT_NAMES: ReadonlyMap<number, string> = new Map([
  [0, 'NCHW'],
  [1, 'NHWC'],
  [FORMAT_ND, 'ND'],
  [3, 'NC1HWC0'],
  [4, 'FRACTAL_Z'],
  [12, 'NC1HWC0_C04'],
  [13, 'FRACTAL_Z_C04'],
  [14, 'CHWN'],
  [16, 'HWCN'],
  [25, 'C1HWNCoC0'],
  [27, 'NDHWC'],
  [28, 'FRACTAL_ZZ'],
  [29, 'FRACTAL_NZ'],
  [30, 'NCDHW'],
  [31, 'DHWCN'],
  [32, 'NDC1HWC0'],
  [33, 'FRACTAL_Z_3D'],
  [35, 'NC'],
  [47, 'NCL'],
]);

export function graphTypeName(code: number): string {
  return GRAPH_TYPES.get(code)?.name ?? 'DT_UNDEFINED';
}

export function kernelTypeOf(code: number): string {
  return GRAPH_TYPES.get(code)?.kernelType ?? 'uint8_t';
}

export function tensorBytes(typeCode: number, shape: readonly number[]): number {
  return Math.ceil(shape.reduce((product, length) => product * length, GRAPH_TYPES.get(typeCode)?.bits ?? 0) / 8);
}
