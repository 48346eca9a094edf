/** Kernel helpers for the cube's tests, and the same matrices in TypeScript. */
import { range, runKernel, shown, type KernelOptions } from '../device/kernel';
import { brief } from '../support/program';

const DECLARATIONS = `#include "lib/matmul_intf.h"
// The tensors lie one after another in gm.
inline thread_local uint32_t usedBytes = 0;
template <typename T> __aicore__ inline GlobalTensor<T> room(GM_ADDR gm, uint32_t count) {
    usedBytes += (count * sizeof(T) + 511) / 512 * 512;
    return global<T>(gm + usedBytes - (count * sizeof(T) + 511) / 512 * 512);
}
__aicore__ inline bool isLeader() { return GetSubBlockIdx() == 0 && (!ASCEND_IS_AIC || !IS_CLIENT); }
template <typename T> __aicore__ inline GlobalTensor<T> pattern(GM_ADDR gm, uint32_t count, int seed) {
    GlobalTensor<T> tensor = room<T>(gm, count);
    for (int i = 0; i < count && isLeader(); i++) tensor.SetValue(i, T((i * i + i * seed + seed) % 23 - 11));
    DataCacheCleanAndInvalid<T, CacheLine::ENTIRE_DATA_CACHE>(tensor);
    PipeBarrier<PIPE_ALL>();
    return tensor;
}
template <TPosition position, typename T> __aicore__ inline LocalTensor<T> at(uint32_t count) {
    TBuf<position> buffer;
    GetTPipePtr()->InitBuffer(buffer, count * sizeof(T));
    return buffer.template Get<T>();
}
__aicore__ inline void wait() { PipeBarrier<PIPE_ALL>(); }
template <typename T> __aicore__ inline LocalTensor<T> toL1(const GlobalTensor<T>& nd, uint16_t rows, uint16_t columns) {
    const uint16_t height = (rows + 31) / 32 * 32;
    LocalTensor<T> nz = at<TPosition::A1, T>(height * ((columns + 31) / 32 * 32));
    DataCopy(nz, nd, Nd2NzParams(1, rows, columns, 0, columns, (rows + 15) / 16 * 16, 1, 0));
    wait();
    return nz;
}
template <typename T, CubeFormat format = CubeFormat::ND, LayoutMode layout = LayoutMode::NONE>
using InGm = MatmulType<TPosition::GM, format, T, true, layout>;
__aicore__ inline TCubeTiling tilingOf(int m, int n, int k, int baseM = 16, int baseN = 16) {
    TCubeTiling t;
    t.M = t.singleCoreM = m, t.N = t.singleCoreN = n, t.Ka = t.Kb = t.singleCoreK = k;
    t.baseM = baseM, t.baseN = baseN, t.baseK = 16, t.stepM = t.stepN = 1;
    return t;
}`;

export interface CubeOptions extends KernelOptions {
  /** The kernel runs on a cube core and one vector core, which uses Matmul as a client. */
  readonly isClient?: boolean;
}

function optionsFor({ isClient = false, declarations = '', ...options }: CubeOptions): KernelOptions {
  const mode = `#define IS_CLIENT ${isClient}\n`;
  const qualifiers = isClient ? '__mix__(1, 1)' : '__cube__';
  return { qualifiers, ...options, declarations: `${mode}${DECLARATIONS}\n${declarations}` };
}

export function shownByCube(body: string, options: CubeOptions = {}): number[][] {
  return shown(body, optionsFor(options));
}

/** `rule@line` for each finding. */
export function foundInCube(body: string, options: CubeOptions = {}): string[] {
  return brief(runKernel(body, optionsFor(options)).findings);
}

export type Matrix = (row: number, column: number) => number;

/** What the kernel helper of the same name writes. */
export function pattern(seed: number): (index: number) => number {
  return (index) => ((index * index + index * seed + seed) % 23) - 11;
}

export function rowMajor(seed: number, width: number, first = 0): Matrix {
  return (row, column) => pattern(seed)(first + row * width + column);
}

export function transpose(matrix: Matrix): Matrix {
  return (row, column) => matrix(column, row);
}

export function product(a: Matrix, b: Matrix, depth: number): Matrix {
  return (row, column) => range(depth).reduce((sum, k) => sum + a(row, k) * b(k, column), 0);
}

export function listed(rows: number, columns: number, matrix: Matrix): number[] {
  return range(rows * columns, (index) => matrix(Math.floor(index / columns), index % columns));
}
