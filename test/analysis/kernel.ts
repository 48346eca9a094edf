/** Checks a few lines of kernel code. Lines count from the first of `body`. */
import type { ReportedFinding } from '../../server/cli/report';
import { checkSource, type TestOptions } from '../support/program';

export interface CheckedKernelOptions extends TestOptions {
  readonly declarations?: string;
}

/** `n` is unknown. `x` and `z` hold 256 floats each, and `queue` and `other` have no buffers yet. */
export function checkKernel(body: string, options: CheckedKernelOptions = {}): ReportedFinding[] {
  const head = `#include "kernel_operator.h"
using namespace AscendC;
${options.declarations ?? ''}
__global__ __aicore__ void kernel(GM_ADDR gm, int n) {
    TPipe pipe;
    TBuf<> xBuffer, zBuffer, spare;
    TQue<TPosition::VECIN, 1> queue, other;
    pipe.InitBuffer(xBuffer, 1024);
    pipe.InitBuffer(zBuffer, 1024);
    LocalTensor<float> x = xBuffer.Get<float>(), z = zBuffer.Get<float>();
    GlobalTensor<float> g;
    g.SetGlobalBuffer((__gm__ float*)gm);
`;
  const skippedLines = head.split('\n').length - 1;
  return checkSource(`${head}${body}\n}`, options).map((found) => ({ ...found, line: found.line - skippedLines }));
}

/** `<<faulty|correct>>` marks where two versions of some code differ. */
export function twinsOf(code: string): { faulty: string; correct: string } {
  const choose = (side: string): string => code.replace(/<<(?!<)([^|]*)\|(.*?)>>(?!>)/gs, side);
  return { faulty: choose('$1'), correct: choose('$2') };
}

/** `rule@line` for each error and warning. */
export function problemsIn(findings: readonly ReportedFinding[]): string[] {
  return [
    ...new Set(findings.filter(({ severity }) => severity !== 'hint').map(({ rule, line }) => `${rule}@${line}`)),
  ];
}
