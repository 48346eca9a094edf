import type { Pipe } from '../instructions/hardware';
import { message } from '../message';
import type { KernelRule } from './kernel-rule';

export const barrierScalar: KernelRule<Pipe | 'ALL'> = {
  id: 'barrier-scalar',
  severity: 'error',
  documentation: {
    summary: 'PipeBarrier is called on the scalar pipe.',
    explanation:
      'The scalar unit already runs in order, and a barrier on it is a hardware error; only 310B drops it. To ' +
      'make the scalar unit wait for another pipe, use a flag.',
    faultyExample: 'PipeBarrier<PIPE_S>();',
    correctExample: 'SetFlag<HardEvent::V_S>(id);\nWaitFlag<HardEvent::V_S>(id);',
    source: 'Ascend C API reference, PipeBarrier',
  },
  check(pipe, context) {
    if (pipe !== 'S' || context.chip.architecture === '310B') return;
    context.report(
      this,
      message`A barrier on PIPE_S is a hardware error. Remove it, or wait for the other pipe with a flag such as V_S.`,
    );
  },
};
