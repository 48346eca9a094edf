import { message } from '../message';
import type { KernelRule } from './kernel-rule';

export const cubeParamRange: KernelRule = {
  id: 'cube-param-range',
  severity: 'error',
  documentation: {
    summary: 'A size given to Mmad, Fixpipe or an ND/NZ copy is out of its range.',
    explanation:
      '`m`, `n` and `k` of `Mmad`, `nSize` of `Fixpipe`, and `ndNum` are at most 4095. `nValue` is at most 16384 ' +
      'from ND to NZ; from NZ to ND, it and `dValue` are at most 8192. The fields of the instruction are ' +
      'narrower than those of the struct, so a larger value is probably cut. Split the call into several.',
    faultyExample: 'DataCopy(a1, aGm, Nd2NzParams(4096, 1, 16, 16, 16, 1, 1, 16));',
    correctExample: 'DataCopy(a1, aGm, Nd2NzParams(1, 4096, 16, 0, 16, 4096, 1, 0));',
    source: 'Ascend C API reference, Mmad, Fixpipe, DataCopy (ND2NZ, NZ2ND)',
  },
  check({ api, limits }, context) {
    const broken = limits?.find(({ value, max }) => value !== undefined && value > max);
    if (broken?.value === undefined) return;
    const { name, value, max } = broken;
    context.report(this, message`The ${name} of ${api.name} is ${value}, but must be at most ${max}. Split the call.`);
  },
};
