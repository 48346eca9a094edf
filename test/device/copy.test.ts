import { describe, expect, it } from 'vitest';
import { range, runKernel, shown } from './kernel';

/** GM holds 0, 1, 2, ... and `z` holds -1. */
const SETUP = `auto g = global<float>(gm); auto z = ramp<float>(64, -1, 0);
  auto values = ramp<float>(512); PipeBarrier<PIPE_ALL>(); DataCopy(g, values, 512); PipeBarrier<PIPE_ALL>();`;

describe('copies', () => {
  it('takes the strides of DataCopy as gaps between bursts', () => {
    expect(shown(`${SETUP} DataCopy(z, g[3], DataCopyParams(2, 1, 2, 1)); show(z, 4, 8);`)).toEqual([[3, -1, 27, -1]]);
  });

  it('pads each burst up to a datablock', () => {
    const results = shown(`${SETUP}
      DataCopyPad(z, g[1], {2, 12, 4, 0, 0}, {true, 1, 2, 9}); show(z, 17);
      DataCopyPad(z, g[1], {1, 12, 0, 0, 0}, {false, 0, 0, 0}); show(z, 8);
      SetPadValue(5.0f); DataCopyPad(z, g[1], {1, 12, 0, 0, 0}, {false, 0, 1, 0}); show(z, 8);`);
    expect(results).toEqual([
      [9, 1, 2, 3, 9, 9, 9, 9, 9, 5, 6, 7, 9, 9, 9, 9, -1],
      [1, 2, 3, 1, 1, 1, 1, 1],
      [1, 2, 3, 5, 5, 5, 5, 5],
    ]);
  });

  it('stores exactly the bytes of each burst', () => {
    const results = shown(`${SETUP} DataCopyPad(g[1], values[64], DataCopyExtParams{2, 8, 1, 4, 0}); show(g, 7);`);
    expect(results).toEqual([[0, 64, 65, 3, 80, 81, 6]]);
  });

  it('copies slices of two dimensions', () => {
    const results = shown(`${SETUP}
      SliceInfo from[] = {{2, 20, 3, 1, 30}, {1, 3, 1, 1, 4}}, to[] = {{0, 15, 0, 1, 16}, {0, 1, 0, 1, 2}};
      DataCopy(z, g, to, from, 2); show(z, 5, 8);`);
    expect(results).toEqual([[32, 43, 92, 103, -1]]);
  });

  it('copies through raw pointers', () => {
    const results = shown(`${SETUP} auto pz = (__ubuf__ float*)z.GetPhyAddr();
      copy_gm_to_ubuf(pz, g.GetPhyAddr(8), 0, 1, 1, 0, 0); show(z[7], 2);
      copy_ubuf_to_gm_align_b32(g.GetPhyAddr(), pz, 0, 1, 8, 0, 0, 0, 0); show(g, 3);`);
    expect(results).toEqual([
      [15, -1],
      [8, 9, 2],
    ]);
  });

  it('spills to GM and reads back', () => {
    const results = shown(`${SETUP} pipe.InitSpmBuffer(global<float>(fresh), 256);
      pipe.WriteSpmBuffer(values[16], 8, 64); pipe.ReadSpmBuffer(z, 8, 64); show(z, 9);`);
    expect(results).toEqual([[...range(8, (i) => 16 + i), -1]]);
  });

  it.each([
    ['Add', 1 + 2 + 3],
    ['Max', 3],
    ['Min', 0],
  ])('combines the cores with SetAtomic%s', (operation, expected) => {
    const body = `auto g = global<int32_t>(gm); auto x = ramp<int32_t>(8, GetBlockIdx() + 1, 0); PipeBarrier<PIPE_ALL>();
      SetAtomic${operation}<int32_t>(); DataCopy(g, x, 8); SetAtomicNone();
      SyncAll(); if (GetBlockIdx() == 0) show(g[7], 1);`;
    expect(shown(body, { blocks: 3 })).toEqual([[expected]]);
  });

  it('fills any number of elements of GM', () => {
    expect(shown('auto g = global<half>(gm); InitGlobalMemory(g[1], 3, half(2)); show(g, 5);')).toEqual([
      [0, 2, 2, 2, 0],
    ]);
  });

  it('prints a tensor, by its shape if it is given one', () => {
    const { stdout } = runKernel(`auto x = ramp<int16_t>(16); uint32_t sizes[] = {2, 2};
      DumpTensor(x, 5, 3, ShapeInfo(2, sizes)); DumpTensor(of<half>({0.5}), 6, 1);`);
    expect(stdout).toBe(
      'DumpTensor: desc=5, addr=0, data_type=int16, position=UB, dump_size=3\n[[0, 1],\n[2, -]]\n' +
        'DumpTensor: desc=6, addr=20, data_type=float16, position=UB, dump_size=1\n[0.500000]\n',
    );
  });
});
