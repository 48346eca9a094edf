import { signatureOf } from '../instructions/api';
import { CAST_MODES, ROUND_MODES } from '../instructions/cast-modes';
import { INT32 } from '../instructions/element-types';
import { message } from '../message';
import { type KernelRule } from './kernel-rule';

const COMPARE_EQUAL = 2;

export const dtypeUnsupported: KernelRule = {
  id: 'dtype-unsupported',
  severity: 'error',
  documentation: {
    summary: 'An API is called with an element type that it does not take on this chip.',
    explanation:
      'Each API takes a few types, which differ between chips; `Cast` also takes only some rounding modes for ' +
      "each pair of types. The vendor's compiler rejects the call, or the call does nothing. Convert the data " +
      'to a type that is listed.',
    faultyExample: 'Add(z, x, y, 256); // int16_t on Ascend910A',
    correctExample: 'Add(z, x, y, 256); // int32_t',
    source: 'Ascend C API reference, the data types on each API page',
  },
  check({ api, type, sourceType, mode }, context) {
    const { chip } = context;
    if (!type || !api.types || !api.chips.includes(chip.architecture)) return;
    const signature = signatureOf(type, sourceType);
    const supported = api.types[chip.architecture];
    if (!supported.includes(signature)) {
      // Of the many conversions, only those from or to one of these types can help.
      const related = supported.filter(
        (pair) => pair.startsWith(`${sourceType?.name}->`) || pair.endsWith(`->${type.name}`),
      );
      const choices = api.name === 'Cast' && related.length > 0 ? related : supported;
      const given = api.name === 'Cast' ? `${sourceType?.name}->${type.name}` : signature;
      context.report(
        this,
        message`${api.name} does not take ${given} on ${chip.socVersion}. It takes ${choices.join(', ')}.`,
      );
    } else if (mode !== undefined && api.name === 'Cast') {
      const modes = CAST_MODES[chip.architecture][signature];
      if (modes.includes(ROUND_MODES[mode])) return;
      context.report(
        this,
        message`Cast of ${signature} does not take CAST_${ROUND_MODES[mode] ?? mode} on ${chip.socVersion}. Use ${modes.map((name) => `CAST_${name}`).join(', ')}.`,
      );
    } else if (type === INT32 && chip.architecture === 'A2' && api.name.startsWith('Compare')) {
      if (mode === undefined || mode === COMPARE_EQUAL) return;
      context.report(
        this,
        message`${api.name} takes int32_t only with CMPMODE::EQ on ${chip.socVersion}. Cast to float first.`,
      );
    }
  },
};
