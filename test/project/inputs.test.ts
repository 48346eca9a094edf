import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { rulesOf, runFolder, writeFolder, type Files } from './folder';

const KERNELS = `#include "kernel_operator.h"
struct Plan { uint8_t pad; struct { int32_t length; } block; };
extern "C" __global__ __aicore__ void scale(GM_ADDR x, GM_ADDR z, float factor, GM_ADDR tiling) {
  const __gm__ Plan* plan = (__gm__ Plan*)tiling;
  for (int i = 0; i < plan->block.length; i++) ((float*)z)[i] = ((float*)x)[i] * factor * AscendC::GetBlockNum();
}
template <typename T> __global__ __aicore__ void fill(__gm__ T* z, Plan plan) { z[0] = T(plan.block.length); }`;
const SCALE = ['factor=2', 'tiling.block.length=4'];

/** What `np.save` writes for `np.array([[1, 2], [3, 4]], np.float32)`. */
const NPY = Buffer.concat([
  Buffer.from(
    `\x93NUMPY\x01\x00v\x00${"{'descr': '<f4', 'fortran_order': False, 'shape': (2, 2), }".padEnd(117)}\n`,
    'latin1',
  ),
  floats(1, 2, 3, 4),
]);

function floats(...values: number[]): Buffer {
  return Buffer.from(Float32Array.from(values).buffer);
}

function folder(files: Files = {}): string {
  return writeFolder({ 'kernels.cpp': KERNELS, ...files });
}

test.each([
  ['x=float[4]:arange', '0, 2, 4, 6'],
  ['x=float[4]:1.5,-1', '3, -2, 3, -2'],
  ['x=x.npy', '2, 4, 6, 8'],
  ['x=float[4]:x.bin', '10, 12, 14, 16'],
])('%s fills an input', (input, shown) => {
  const root = folder({ 'x.npy': NPY, 'x.bin': floats(5, 6, 7, 8) });
  expect(runFolder(root, { inputs: [input, ...SCALE], outputs: ['z=float[4]'] })).toEqual({
    stdout: `z = float[4]: ${shown}\n`,
    findings: [],
  });
});

test('random values keep to their range, and depend only on the seed', () => {
  const root = folder();
  const draw = (seed: number): number[] =>
    runFolder(root, { inputs: ['x=float[4]:10..11', ...SCALE], outputs: ['z=float[4]'], seed })
      .stdout.split(': ')[1]
      .split(',')
      .map(Number);
  expect(draw(1).filter((value) => value >= 20 && value < 22)).toHaveLength(4);
  expect(draw(1)).toEqual(draw(1));
  expect(draw(1)).not.toEqual(draw(2));
});

test('an output is saved as NumPy would save it', () => {
  const root = folder({ 'x.npy': NPY });
  runFolder(root, { inputs: ['x=x.npy', 'factor=1', SCALE[1]], outputs: ['z=float[2,2]:z.npy'] });
  expect(readFileSync(path.join(root, 'z.npy'))).toEqual(NPY);
});

test('a comparison names the first and the worst difference', () => {
  const request = { inputs: ['x=float[4]:1,2.01,3,8', 'factor=1', SCALE[1]], expectations: ['z=golden.npy'] };
  const root = folder({ 'golden.npy': NPY });
  expect(runFolder(root, request).findings).toMatchObject([
    {
      rule: 'wrong-result',
      message: expect.stringMatching(/^2 of the 4 .* z\[0,1\] = 2.01, expected 2\. .* z\[1,1\] = 8, expected 4\./),
    },
  ]);
  expect(rulesOf(runFolder(root, { ...request, tolerance: 0.99 }).findings)).toEqual(['wrong-result']);
  expect(runFolder(root, { ...request, tolerance: 1 }).findings).toEqual([]);
});

test('the block count comes from an option or an input', () => {
  const request = { inputs: ['x=float[4]:1', ...SCALE], outputs: ['z=float[4]'] };
  expect(runFolder(folder(), { ...request, blockCount: 3 }).stdout).toContain(': 6, 6');
  expect(runFolder(folder(), { ...request, inputs: [...request.inputs, 'blockDim=2'] }).stdout).toContain(': 4, 4');
});

test('a template is instantiated by name, and takes a struct by value', () => {
  const run = runFolder(folder(), { kernel: 'fill<half>', inputs: ['plan.block.length=7'], outputs: ['z=half[1]'] });
  expect(run.stdout).toBe('z = half[1]: 7\n');
});

test("a torch extension's kernel runs without its wrapper", () => {
  const wrapper =
    '#include <torch/extension.h>\nat::Tensor run(const at::Tensor& x) { return at::empty_like(x); }\nTORCH_LIBRARY(mine, m) { m.def("run", &run); }';
  const root = writeFolder({ 'extension.asc': `${KERNELS}\n${wrapper}` });
  expect(runFolder(root, { inputs: ['x=float[4]:1', ...SCALE], outputs: ['z=float[4]'] })).toEqual({
    stdout: 'z = float[4]: 2, 2, 2, 2\n',
    findings: [],
  });
});

test.each([
  [[], /needs data.*--input 'x=half/],
  [['w=float[4]'], /has no 'w'. It has x, z, factor, tiling/],
  [['x=real[4]'], /Unknown type 'real'/],
  [['x=float[-4]'], /whole numbers/],
  [['x=gone.npy'], /Cannot read gone.npy: ENOENT/],
  [['x=x.bin'], /does not say its type and shape/],
  [['x=float[4]:x.bin'], /holds 4 bytes, but float\[4\] takes 16/],
  [['x=short.npy'], /shorter than its header says/],
  [['factor=two'], /'two' is none/],
  [['tiling.size=1'], /no struct for 'tiling' with the fields size/],
])('%j is refused with the cause', (inputs, cause) => {
  expect(() => runFolder(folder({ 'x.bin': floats(1), 'short.npy': NPY.subarray(0, -1) }), { inputs })).toThrow(cause);
});
