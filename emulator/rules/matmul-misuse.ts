import type { Known } from '../instructions/instruction';
import type { Chip } from '../machine/chips';
import { message, type Message } from '../message';
import type { KernelRule } from './kernel-rule';

/** In the order of `MatmulStep` in the header matmul/product.h. */
export const MATMUL_STEPS = ['multiply', 'take result', 'take workspace'] as const;

/** A call that makes a Matmul object work, with the object's state before it. */
export interface MatmulCall {
  readonly step: (typeof MATMUL_STEPS)[number];
  readonly hasTiling: Known<boolean>;
  readonly hasA: Known<boolean>;
  readonly hasB: Known<boolean>;
  readonly hasResult: Known<boolean>;
  readonly hasWorkspace: Known<boolean>;
  /** This core's part. */
  readonly m: Known;
  readonly n: Known;
  readonly k: Known;
  readonly baseM: Known;
  readonly baseN: Known;
}

const FRACTAL_SIDE = 16;
const SUM_BYTES = 4;

export const matmulMisuse: KernelRule<MatmulCall> = {
  id: 'matmul-misuse',
  severity: 'error',
  documentation: {
    summary: 'A Matmul object is used before it is ready, or with a tiling that cannot work.',
    explanation:
      'It needs a tiling, from `REGIST_MATMUL_OBJ` or `Init`, and both matrices before it multiplies. `GetTensorC` ' +
      'needs an `Iterate` before it, and after `Iterate<false>` a local result needs `SetWorkspace`. `baseM` and ' +
      '`baseN` must be positive, and a base block must fit in L0C. A tiling of zeros usually means that ' +
      '`GetTiling` failed on the host, or that the tiling was never copied to the device.',
    faultyExample: 'mm.SetTensorA(a);\nmm.IterateAll(c);',
    correctExample: 'mm.SetTensorA(a);\nmm.SetTensorB(b);\nmm.IterateAll(c);',
    source: 'Ascend C API reference, Matmul, GetTensorC, TCubeTiling',
  },
  check(call, context) {
    const problem = findTilingProblem(call, context.chip) ?? findOrderProblem(call);
    if (problem) context.report(this, problem);
  },
};

function findTilingProblem({ hasTiling, m, n, k, baseM, baseN }: MatmulCall, chip: Chip): Message | undefined {
  if (hasTiling === false) {
    return message`This Matmul has no tiling. Pass it with its tiling to REGIST_MATMUL_OBJ, or call Init.`;
  }
  if (!hasTiling || baseM === undefined || baseN === undefined) return undefined;
  if (baseM <= 0 || baseN <= 0) {
    return message`The tiling of this Matmul has baseM ${baseM} and baseN ${baseN}, which must be positive. Check that GetTiling succeeds and that its result reaches the kernel.`;
  }
  if (m === undefined || n === undefined || k === undefined) return undefined;
  if (Math.min(m, n, k) < 0) {
    return message`This core's part of the Matmul has M ${m}, N ${n} and K ${k}. Return early on a core that has no part.`;
  }
  const blockBytes =
    Math.min(baseM, Math.max(m, FRACTAL_SIDE)) * Math.min(baseN, Math.max(n, FRACTAL_SIDE)) * SUM_BYTES;
  if (blockBytes <= chip.l0cBytes) return undefined;
  return message`A base block of ${baseM} x ${baseN} needs ${blockBytes} bytes of L0C, but ${chip.socVersion} has ${chip.l0cBytes}. Make baseM or baseN smaller.`;
}

function findOrderProblem({ step, hasA, hasB, hasResult, hasWorkspace }: MatmulCall): Message | undefined {
  if (hasA === false) return message`This Matmul has no left matrix. Call SetTensorA first.`;
  if (hasB === false) return message`This Matmul has no right matrix. Call SetTensorB first.`;
  if (step !== 'multiply' && hasResult === false) return message`This Matmul has no result yet. Call Iterate first.`;
  if (step !== 'take workspace' || hasWorkspace !== false) return undefined;
  return message`An asynchronous Matmul keeps its results in GM, but this one has no workspace. Call SetWorkspace before it iterates.`;
}
