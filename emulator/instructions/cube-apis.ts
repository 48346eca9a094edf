import { defineApis, type Architecture } from './api';

const WITH_FIXPIPE: readonly Architecture[] = ['A2', '310B'];
const WITHOUT_FIXPIPE: readonly Architecture[] = ['910', '310P'];
const NARROW = 'uint8_t int8_t uint16_t int16_t half';
const LOADED = `${NARROW} bfloat16_t uint32_t int32_t float int4b_t`;
const PRODUCTS = 'half->float float bfloat16_t->float int8_t->int32_t int4b_t->int32_t';
const OLDER_PRODUCTS = 'half->float half int8_t->int32_t uint8_t->int32_t';

export const CUBE_APIS = defineApis({
  LoadData: {
    summary: 'Loads 512-byte fractals into L0A, L0B or L1, as they are, transposed, or unrolled from a feature map.',
    types: LOADED,
    typesOn: { '910': NARROW, '310P': `${NARROW} int4b_t` },
  },
  LoadDataWithTranspose: {
    summary: 'Loads squares of one, two or four fractals from L1 into L0A or L0B, and transposes each.',
    chips: WITH_FIXPIPE,
    types: LOADED,
  },
  InitConstValue: {
    summary: 'Fills blocks of L1, L0A or L0B with one value.',
    types: 'half int16_t uint16_t bfloat16_t float int32_t uint32_t',
    typesOn: { '910': 'half', '310P': 'half int16_t uint16_t' },
  },
  BroadCastVecToMM: {
    summary: 'Copies each 16 elements of UB to all rows of a fractal in L0C, as a bias for Mmad to add to.',
    chips: WITHOUT_FIXPIPE,
    types: 'half float int32_t',
  },
  Mmad: {
    summary: 'Multiplies a matrix in L0A by one in L0B, and writes or adds the product to L0C.',
    types: PRODUCTS,
    typesOn: { '910': `${OLDER_PRODUCTS} uint8_t->uint32_t`, '310P': `${OLDER_PRODUCTS} int4b_t->int32_t` },
    exactness: 'approximate',
  },
  Fixpipe: {
    summary: 'Moves results from L0C to GM or L1, and can convert, quantise, apply ReLU and change NZ to ND.',
    chips: WITH_FIXPIPE,
    types:
      'float float->half float->bfloat16_t float->int8_t float->uint8_t ' +
      'int32_t int32_t->half int32_t->int16_t int32_t->int8_t int32_t->uint8_t',
    exactness: 'approximate',
  },
  Matmul: {
    summary: "Computes one core's part of C = A x B + bias, whole or in base blocks.",
    types: PRODUCTS,
    typesOn: { '910': 'half->float int8_t->int32_t', '310P': 'half->float float int8_t->int32_t int4b_t->int32_t' },
    exactness: 'approximate',
  },
});
