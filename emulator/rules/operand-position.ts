import { copyPipe } from '../instructions/hardware';
import { message } from '../message';
import { nameOf, type KernelRule } from './kernel-rule';

export const operandPosition: KernelRule = {
  id: 'operand-position',
  severity: 'error',
  documentation: {
    summary: 'An operand lies in a memory that its instruction cannot reach.',
    explanation:
      'Vector instructions work only on UB (`VECIN`, `VECOUT`, `VECCALC`), the scalar unit cannot reach L1 or ' +
      'L0, and copies and the instructions of the cube follow fixed paths. Copy the data to the right memory first.',
    faultyExample: 'TQue<TPosition::A1, 1> queue; // Its tensors go to Add.',
    correctExample: 'TQue<TPosition::VECIN, 1> queue;',
    source: 'Ascend C API reference, TPosition, DataCopy',
  },
  check(instruction, context) {
    const { api, operands, flow, pipe } = instruction;
    if (flow === 'copy') {
      const [{ space: to }, { space: from }] = operands;
      if (!to || !from || to === 'none' || from === 'none' || copyPipe(from, to)) return;
      context.report(this, message`${api.name} cannot copy from ${from} to ${to}. Go through L1 or UB.`);
    } else if (instruction.walk || api.name === 'GetValue' || api.name === 'SetValue') {
      const stray = operands.find(
        ({ space }) => space && space !== 'UB' && space !== 'none' && (space !== 'GM' || pipe !== 'S'),
      );
      if (!stray?.space) return;
      context.report(
        this,
        message`${nameOf(stray, instruction, context)} lies in ${stray.space}, but ${api.name} works only on UB. Use a VECIN, VECOUT or VECCALC buffer.`,
      );
    } else {
      const stray = operands.find(
        ({ space, allowedSpaces }) => space && space !== 'none' && allowedSpaces?.includes(space) === false,
      );
      if (!stray?.space || !stray.allowedSpaces) return;
      context.report(
        this,
        message`${nameOf(stray, instruction, context)} lies in ${stray.space}, but ${api.name} needs its ${stray.role} in ${stray.allowedSpaces.join(', ')}. A1 and B1 are L1, A2 is L0A, B2 is L0B, and CO1 is L0C.`,
      );
    }
  },
};
