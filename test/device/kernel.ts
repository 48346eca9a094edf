/** Runs a few lines of kernel code, with helpers that make tensors and print them. */
import { expect } from 'vitest';
import { runSource, type TestOptions, type TestRun } from '../support/program';

export interface KernelOptions extends TestOptions {
  readonly gmBytes?: number;
  readonly blocks?: number;
  /** Stands before the kernel. */
  readonly declarations?: string;
  readonly qualifiers?: string;
  /** The host copies this many bytes of `gm` back, and so looks at them. */
  readonly outputBytes?: number;
}

/** `gm` has 64 KiB of zeros, and `fresh` as much that was never written. */
const PRELUDE = `#include <initializer_list>
#include "acl/acl.h"
#include "kernel_operator.h"
using namespace AscendC;
template <typename T> __aicore__ inline LocalTensor<T> blank(uint32_t count) {
    TBuf<> buffer;
    GetTPipePtr()->InitBuffer(buffer, count * sizeof(T));
    return buffer.Get<T>();
}
template <typename T> __aicore__ inline LocalTensor<T> ramp(uint32_t count, double first = 0, double step = 1) {
    LocalTensor<T> tensor = blank<T>(count);
    for (uint32_t i = 0; i < count; i++) tensor.SetValue(i, T(first + i * step));
    return tensor;
}
template <typename T> __aicore__ inline LocalTensor<T> of(std::initializer_list<double> values, uint32_t count = 128) {
    LocalTensor<T> tensor = ramp<T>(count, 0, 0);
    uint32_t i = 0;
    for (double value : values) tensor.SetValue(i++, T(value));
    return tensor;
}
template <typename T> __aicore__ inline GlobalTensor<T> global(GM_ADDR address) {
    GlobalTensor<T> tensor;
    tensor.SetGlobalBuffer((__gm__ T*)address);
    return tensor;
}
template <typename Tensor> __aicore__ inline void show(const Tensor& tensor, uint32_t count, uint32_t step = 1) {
    PipeBarrier<PIPE_ALL>();
    for (uint32_t i = 0; i < count; i++) printf("%.17g ", double(tensor.GetValue(i * step)));
    printf("\\n");
}
`;

/** Lines count from the first of `body`. */
export function runKernel(body: string, options: KernelOptions = {}): TestRun {
  const { blocks = 1, declarations = '', qualifiers = '', outputBytes = 0, gmBytes = 65536 } = options;
  const head = `${PRELUDE}${declarations}\n__global__ __aicore__ ${qualifiers} void kernel(GM_ADDR gm, GM_ADDR fresh) { TPipe pipe;\n`;
  const run = runSource(
    `${head}${body}
}
int main() {
    static uint8_t host[${gmBytes}];
    uint8_t *gm, *fresh;
    aclInit(nullptr);
    aclrtSetDevice(0);
    aclrtMalloc((void**)&gm, sizeof host, ACL_MEM_MALLOC_HUGE_FIRST);
    aclrtMalloc((void**)&fresh, sizeof host, ACL_MEM_MALLOC_HUGE_FIRST);
    aclrtMemset(gm, sizeof host, 0, sizeof host);
    kernel<<<${blocks}, nullptr, nullptr>>>(gm, fresh);
    aclrtSynchronizeDevice();
    if (${outputBytes}) aclrtMemcpy(host, sizeof host, gm, ${outputBytes}, ACL_MEMCPY_DEVICE_TO_HOST);
}`,
    options,
  );
  const skippedLines = head.split('\n').length - 1;
  return { ...run, findings: run.findings.map((finding) => ({ ...finding, line: finding.line - skippedLines })) };
}

/** What each `show` printed. The kernel must draw no error and no warning. */
export function shown(body: string, options?: KernelOptions): number[][] {
  const { stdout, findings } = runKernel(body, options);
  expect(findings.filter(({ severity }) => severity !== 'hint')).toEqual([]);
  return stdout
    .trim()
    .split('\n')
    .map((line) => line.trim().split(' ').map(parseNumber));
}

function parseNumber(text: string): number {
  return Number(text.replace('inf', 'Infinity'));
}

export function range(count: number, valueAt: (index: number) => number = (index) => index): number[] {
  return Array.from({ length: count }, (_, index) => valueAt(index));
}
