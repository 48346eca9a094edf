/** Holds the SIMD path to the reference, bit for bit, and the reference's own e^x to the library's. */
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { exponential } from '../../emulator/device/exponential';
import { createIsolatedHost } from '../../emulator/machine/isolated-host';
import { runProgram, type RunOptions } from '../../emulator/run';
import { buildSource } from '../support/program';

const FLOATS = ['half', 'float'];
const UNARY = ['Abs', 'Exp', 'Reciprocal', 'Relu', 'Rsqrt', 'Sqrt'];
const BINARY = ['Add', 'Sub', 'Mul', 'Div', 'Max', 'Min', 'AddRelu', 'SubRelu', 'FusedMulAdd', 'MulAddDst'];
const WITH_SCALAR = ['Adds', 'Muls', 'Maxs', 'Mins', 'LeakyRelu', 'Axpy'];
const REDUCTIONS = ['Sum', 'Max', 'Min'];
const CASTS =
  `half:float float:half bfloat16_t:float float:bfloat16_t float:float int32_t:float int16_t:float int32_t:half
  int8_t:half uint8_t:half float:int32_t half:int16_t half:int8_t half:uint8_t`.split(/\s+/);

/** `z`, `x` and `y` have the two types; `m`, `r`, `u` and `b` are a mask, repeats, and unary and binary strides. */
const CALLS: readonly (readonly [to: string, from: string, call: string])[] = [
  ...FLOATS.flatMap((type) =>
    [
      ...UNARY.map((name) => `${name}(z, x, m, r, u)`),
      ...BINARY.map((name) => `${name}(z, x, y, m, r, b)`),
      ...WITH_SCALAR.map((name) => `${name}(z, x, y.GetValue(0), m, r, u)`),
      ...REDUCTIONS.map((name) => `WholeReduce${name}(z, x, m, r, 1, u.srcBlkStride, u.srcRepStride)`),
      ...REDUCTIONS.map((name) => `BlockReduce${name}(z, x, r, m, 1, u.srcBlkStride, u.srcRepStride)`),
      'PairReduceSum(z, x, r, m, 1, u.srcBlkStride, u.srcRepStride)',
      'ReduceSum(z, x, z[64], n)',
      'ReduceMax(z, x, z[64], n, true)',
      'Add(z, x, y, n)',
      'Compare(z, x, y, CMPMODE(round % 6), m, r, b)',
      'CompareScalar(z, x, y.GetValue(0), CMPMODE(round % 6), m, r, u)',
      'Select(z, y, x, y, SELMODE(round % 2 * 2), m, r, b)',
      'Select(z, y, x, y.GetValue(0), SELMODE(1), m, r, b)',
    ].map((call) => [type, type, call] as const),
  ),
  ...['int16_t', 'int32_t'].flatMap((type) =>
    ['Add', 'Sub', 'Mul', 'Max', 'Min'].map((name) => [type, type, `${name}(z, x, y, m, r, b)`] as const),
  ),
  ['int16_t', 'int16_t', 'And(z, x, y, m, r, b); Or(z, z, y, n)'],
  ['float', 'half', 'MulAddDst(z, x, y, m, r, b)'],
  ...CASTS.map(
    (pair) => [...(pair.split(':') as [string, string]), 'Cast(z, x, RoundMode(round % 7), m, r, u)'] as const,
  ),
];

const ROUNDS = 14;

/** Prints a hash of `z` after each call. NaNs of float count as equal, since engines differ in what they keep of one. */
const SOURCE = `#include "acl/acl.h"
#include "kernel_operator.h"
using namespace AscendC;
constexpr int WORDS = 1024;
uint32_t state = 1;
uint32_t next(uint32_t end = 0) { state ^= state << 13; state ^= state >> 17; state ^= state << 5; return end ? state % end : state; }
const float SPECIALS[] = {0.0f, -0.0f, INFINITY, -INFINITY, NAN, 65504, 65520, 6e-8f, 3e-8f, 1e-40f, 0.5f, -2.5f, 2049, 3e38f, 88.7f, -100};
template <typename T> void fill(T* data, int round) {
    for (int i = 0; i < WORDS; i++) ((uint32_t*)data)[i] = next();
    if (T(0.5f) == T(0) || round % 3 == 0) return;
    for (int i = 0; i < WORDS * 4 / sizeof(T); i++) {
        data[i] = round % 3 == 1 && next(8) == 0 ? SPECIALS[next(16)] : (int(next(4096)) - 2048) / float(1 << next(12));
    }
}
template <typename T, typename U, typename Call> void test(TBuf<>& buffer, Call call) {
    LocalTensor<uint32_t> all = buffer.Get<uint32_t>();
    auto z = all.ReinterpretCast<T>();
    auto x = all[WORDS].ReinterpretCast<U>(), y = all[2 * WORDS].ReinterpretCast<U>();
    for (int round = 0; round < ${ROUNDS}; round++) {
        fill((T*)z.GetPhyAddr(), round); fill((U*)x.GetPhyAddr(), round); fill((U*)y.GetPhyAddr(), round);
        uint32_t lanes = sizeof(T) == 4 || sizeof(U) == 4 ? 64 : 128;
        uint64_t bits[2] = {next() | uint64_t(next()) << 32 | 0xffff0, lanes > 64 ? next() : 0};
        LaneMask m = round % 4 == 0 ? LaneMask(bits) : LaneMask(round % 4 == 1 ? lanes : 1 + next(lanes));
        UnaryRepeatParams u(1 + next(2), next(3), 16, next(10));
        BinaryRepeatParams b(1 + next(2), next(3), next(3), 16, next(10), next(10));
        call(z, x, y, m, 1 + next(4), u, b, 1 + next(900), round);
        uint32_t hash = 0;
        for (int i = 0; i < WORDS; i++) {
            uint32_t word = ((uint32_t*)z.GetPhyAddr())[i];
            hash = hash * 31 + (std::is_same_v<T, float> && word << 1 > 0xff000000 ? 1 : word);
        }
        printf("%u ", hash);
    }
    printf("\\n");
}
__global__ __aicore__ void kernel() {
    TPipe pipe; TBuf<> buffer; pipe.InitBuffer(buffer, 12 * WORDS);
${CALLS.map(
  ([to, from, call]) =>
    `test<${to}, ${from}>(buffer, [](auto z, auto x, auto y, auto m, int r, auto u, auto b, int n, int round) { ${call}; });`,
).join('\n')}
}
int main() { aclInit(nullptr); aclrtSetDevice(0); kernel<<<1, nullptr, nullptr>>>(); aclrtSynchronizeDevice(); }`;

describe('the SIMD path', () => {
  const program = buildSource(SOURCE);
  const run = (options: Partial<RunOptions>): { hashes: Record<string, string>; overflows: unknown } => {
    const host = createIsolatedHost();
    const { exitCode, findings } = runProgram(program, { host, ...options });
    expect(exitCode).toBe(0);
    const lines = host.output.stdout.split('\n');
    return {
      hashes: Object.fromEntries(CALLS.map((call, index) => [call.join(' '), lines[index]])),
      overflows: findings.filter(({ rule }) => rule === 'half-overflow').map(({ span, count }) => [span.start, count]),
    };
  };

  it.each(['ieee', 'saturate'] as const)(
    'gives the bits and the overflows of the reference, in %s mode',
    (overflow) => {
      expect(run({ overflow })).toEqual(run({ overflow, usesSimd: false }));
    },
  );
});

describe('e^x', () => {
  it('is within one unit in the last place', () => {
    fc.assert(
      fc.property(fc.integer({ min: -104e5, max: 887e4 }), (scaled) => {
        const x = Math.fround(scaled / 1e5);
        const unit = 2 ** Math.max(Math.floor(Math.log2(Math.exp(x))) - 23, -149);
        return Math.abs(exponential(x) - Math.exp(x)) <= unit;
      }),
      { seed: 3, numRuns: 20000 },
    );
    expect([0, -Infinity, Infinity, NaN, 89].map(exponential)).toEqual([1, 0, Infinity, NaN, Infinity]);
  });
});
