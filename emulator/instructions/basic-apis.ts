import { ARCHITECTURES, defineApis, type ApiRow, type Architecture } from './api';
import { CAST_MODES } from './cast-modes';

const NOT_910: readonly Architecture[] = ['310P', 'A2', '310B'];
const A2_AND_310P: readonly Architecture[] = ['310P', 'A2'];
const A2_AND_310B: readonly Architecture[] = ['A2', '310B'];
const ONLY_A2: readonly Architecture[] = ['A2'];

const FLOATS = 'half float';
const NUMBERS = 'half float int16_t int32_t';
const WORDS = 'int16_t uint16_t';
const INTEGERS = `${WORDS} int32_t uint32_t`;
const MOVABLE = `${FLOATS} ${INTEGERS}`;

type Traits = Omit<ApiRow, 'summary'>;

const FUNCTION: Traits = { types: FLOATS, exactness: 'approximate' };
const BINARY: Traits = { types: NUMBERS, typesOn: { '910': 'half float int32_t' }, accumulates: true };
const WITH_SCALAR: Traits = { types: NUMBERS, typesOn: { '910': FLOATS } };
const WITH_RELU: Traits = {
  chips: NOT_910,
  types: `${FLOATS} int16_t`,
  typesOn: { '310B': FLOATS },
  accumulates: true,
};
const RELU_CAST: Traits = { chips: NOT_910, types: 'float->half half->int8_t int16_t->int8_t' };
const SHIFT: Traits = { chips: A2_AND_310B, types: INTEGERS };
const COMPARISON: Traits = { types: FLOATS, typesOn: { A2: `${FLOATS} int32_t`, '310B': NUMBERS } };
const REDUCTION: Traits = { types: FLOATS, typesOn: { '910': 'half' } };
const ATOMIC_TYPES = `${NUMBERS} int8_t bfloat16_t`;

export const BASIC_APIS = defineApis({
  Abs: {
    summary: 'Takes the absolute value of each element.',
    types: FLOATS,
    typesOn: { '310B': `${FLOATS} int16_t` },
  },
  Exp: { summary: 'Raises e to the power of each element.', ...FUNCTION },
  Ln: { summary: 'Takes the natural logarithm of each element.', ...FUNCTION },
  Reciprocal: { summary: 'Divides 1 by each element.', ...FUNCTION },
  Rsqrt: { summary: 'Divides 1 by the square root of each element.', ...FUNCTION },
  Sqrt: { summary: 'Takes the square root of each element.', ...FUNCTION },
  Not: { summary: 'Flips every bit.', types: WORDS },
  Relu: { summary: 'Replaces negative elements with 0.', types: `${FLOATS} int32_t`, typesOn: { '910': 'half' } },

  Add: { summary: 'dst = src0 + src1, element by element.', ...BINARY },
  Sub: { summary: 'dst = src0 - src1, element by element.', ...BINARY },
  Mul: { summary: 'dst = src0 * src1, element by element.', ...BINARY },
  Div: { summary: 'dst = src0 / src1, element by element.', ...FUNCTION },
  Max: { summary: 'Keeps the larger element of each pair.', ...BINARY },
  Min: { summary: 'Keeps the smaller element of each pair.', ...BINARY },
  And: { summary: 'dst = src0 & src1. The count is always in 16-bit elements.', types: WORDS },
  Or: { summary: 'dst = src0 | src1. The count is always in 16-bit elements.', types: WORDS },
  AddRelu: { summary: 'dst = max(src0 + src1, 0).', ...WITH_RELU },
  SubRelu: { summary: 'dst = max(src0 - src1, 0).', ...WITH_RELU },
  AddReluCast: { summary: 'dst = max(src0 + src1, 0), converted to a narrower type.', ...RELU_CAST },
  SubReluCast: { summary: 'dst = max(src0 - src1, 0), converted to a narrower type.', ...RELU_CAST },
  MulCast: { summary: 'dst = src0 * src1, converted to 8 bits.', chips: NOT_910, types: 'half->int8_t half->uint8_t' },
  FusedMulAdd: { summary: 'dst = src0 * dst + src1.', ...FUNCTION, chips: NOT_910 },
  FusedMulAddRelu: { summary: 'dst = max(src0 * dst + src1, 0).', ...FUNCTION, chips: NOT_910 },
  MulAddDst: {
    summary: 'dst = src0 * src1 + dst.',
    ...FUNCTION,
    chips: NOT_910,
    types: `${FLOATS} half->float`,
    typesOn: { '310B': MOVABLE },
  },
  AddDeqRelu: {
    summary: 'dst = max((src0 + src1) * scale, 0), with the scale of SetDeqScale. On A2 it overwrites its sources.',
    chips: A2_AND_310P,
    types: 'int32_t->half',
    usesScratchOn: ONLY_A2,
  },
  SetDeqScale: { summary: 'Sets the scale for AddDeqRelu and for Cast from int32_t to half.', chips: A2_AND_310P },

  Adds: { summary: 'Adds a scalar to each element.', ...WITH_SCALAR },
  Muls: { summary: 'Multiplies each element by a scalar.', ...WITH_SCALAR },
  Maxs: { summary: 'Raises each element to at least a scalar.', chips: NOT_910, types: NUMBERS },
  Mins: { summary: 'Lowers each element to at most a scalar.', chips: NOT_910, types: NUMBERS },
  LeakyRelu: { summary: 'Multiplies the negative elements by a scalar.', chips: NOT_910, types: FLOATS },
  ShiftLeft: { summary: 'Shifts the bits of each element to the left.', ...SHIFT },
  ShiftRight: { summary: 'Shifts the bits of each element to the right; signed types keep their sign.', ...SHIFT },
  Axpy: { summary: 'dst = src * scalar + dst.', ...FUNCTION, types: `${FLOATS} half->float` },

  Cast: {
    summary: 'Converts each element to another type, with a chosen rounding.',
    types: '',
    typesOn: Object.fromEntries(ARCHITECTURES.map((chip) => [chip, Object.keys(CAST_MODES[chip]).join(' ')])),
  },
  CastDeq: {
    summary: 'Scales and offsets each element, and converts it to 8 bits in one half of each datablock.',
    chips: A2_AND_310P,
    types: 'int16_t->int8_t int16_t->uint8_t',
  },
  Compare: { summary: 'Compares two tensors, and writes one bit for each pair of elements.', ...COMPARISON },
  CompareScalar: { summary: 'Compares each element with a scalar, and writes one bit.', ...COMPARISON, chips: NOT_910 },
  Select: {
    summary: 'Takes each element from src0 where its bit is 1, and from src1 where it is 0.',
    types: FLOATS,
    usesScratchOn: A2_AND_310P,
  },
  GetCmpMask: { summary: 'Copies the 128-bit comparison register to a tensor.' },
  SetCmpMask: { summary: 'Loads the 128-bit comparison register from a tensor.' },

  ReduceSum: { summary: 'Writes the sum of all elements to dst[0].', ...REDUCTION, dstAlignElements: 1 },
  ReduceMax: { summary: 'Finds the largest element, and optionally its index.', ...REDUCTION, dstAlignElements: 2 },
  ReduceMin: { summary: 'Finds the smallest element, and optionally its index.', ...REDUCTION, dstAlignElements: 2 },
  WholeReduceSum: { summary: 'Writes the sum of each repeat.', types: FLOATS, dstAlignElements: 1 },
  RepeatReduceSum: { summary: 'Writes the sum of the first lanes of each repeat.', types: FLOATS, dstAlignElements: 1 },
  WholeReduceMax: { summary: 'Finds the largest element of each repeat.', ...REDUCTION, dstAlignElements: 2 },
  WholeReduceMin: { summary: 'Finds the smallest element of each repeat.', ...REDUCTION, dstAlignElements: 2 },
  BlockReduceSum: { summary: 'Writes the sum of each datablock.', ...REDUCTION, dstAlignElements: 8 },
  BlockReduceMax: { summary: 'Writes the largest element of each datablock.', ...REDUCTION, dstAlignElements: 8 },
  BlockReduceMin: { summary: 'Writes the smallest element of each datablock.', ...REDUCTION, dstAlignElements: 8 },
  PairReduceSum: { summary: 'Writes the sum of each pair of neighbours.', ...REDUCTION },
  GetAccVal: { summary: 'Reads the total of the latest count-form ReduceSum.', chips: ONLY_A2 },
  GetReduceMaxMinCount: { summary: 'Reads the extreme of the latest reduction, and its index.', chips: A2_AND_310P },

  Duplicate: { summary: 'Sets elements to one value.', types: MOVABLE, typesOn: { A2: `${MOVABLE} bfloat16_t` } },
  CreateVecIndex: { summary: 'Sets elements to a first value plus their index.', chips: NOT_910, types: NUMBERS },
  Copy: { summary: 'Copies within UB, with a mask and strides.', chips: A2_AND_310B, types: `${MOVABLE} bfloat16_t` },
  Brcb: {
    summary: 'Fills one datablock with each source element, eight for each repeat.',
    chips: A2_AND_310P,
    types: `${MOVABLE} bfloat16_t`,
    typesOn: { '310P': MOVABLE },
    usesScratchOn: ['310P'],
  },
  InitGlobalMemory: {
    summary: 'Sets elements of GM to one value, through free UB.',
    chips: A2_AND_310P,
    types: MOVABLE,
    // The manual leaves bfloat16_t out, but the vendor's own operators use it.
    typesOn: { A2: `${MOVABLE} bfloat16_t` },
  },
  InitOutput: { summary: 'Sets elements of an output to one value, through free UB.', chips: ONLY_A2 },

  DataCopy: { summary: 'Copies whole 32-byte datablocks between memories.' },
  DataCopyPad: {
    summary: 'Copies any number of bytes between GM and UB, padding to datablocks in UB.',
    chips: A2_AND_310B,
  },
  SetPadValue: { summary: 'Sets what DataCopyPad pads with when isPad is false.', chips: A2_AND_310B },
  SetAtomicAdd: {
    summary: 'Makes later copies to GM add to what is there.',
    types: ATOMIC_TYPES,
    typesOn: { '910': 'float', '310P': `${FLOATS} int16_t`, '310B': NUMBERS },
  },
  SetAtomicMax: { summary: 'Makes later copies to GM keep the larger value.', chips: ONLY_A2, types: ATOMIC_TYPES },
  SetAtomicMin: { summary: 'Makes later copies to GM keep the smaller value.', chips: ONLY_A2, types: ATOMIC_TYPES },
  GetValue: { summary: 'Reads one element on the scalar unit.' },
  SetValue: { summary: 'Writes one element on the scalar unit.' },
  DumpTensor: { summary: 'Prints elements of a tensor.' },

  SetMaskCount: { summary: 'Makes the mask register hold the total number of elements.', chips: NOT_910 },
  SyncAll: { summary: 'Waits until all cores have reached it.', chips: ['910', '310P', 'A2'] },
  'SyncAll()': { summary: 'Waits until all cores have reached it, with no workspace.', chips: ONLY_A2 },
  CrossCoreSetFlag: { summary: 'Signals other cores once a pipe has finished its work.', chips: ONLY_A2 },
  CrossCoreWaitFlag: { summary: 'Waits for the signal of CrossCoreSetFlag.', chips: ONLY_A2 },
});
