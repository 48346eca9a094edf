import { BASIC_APIS } from '../instructions/basic-apis';
import { BLOCK_BYTES, roundUp } from '../instructions/hardware';
import { message } from '../message';
import { nameOf, type KernelRule } from './kernel-rule';

export const copySizeAlignment: KernelRule = {
  id: 'copy-size-alignment',
  severity: 'warning',
  documentation: {
    summary: 'DataCopy is given a count that is not a whole number of 32-byte datablocks.',
    explanation:
      '`DataCopy` rounds the length down to datablocks, and a device drops the rest without a word. Under 32 ' +
      'bytes nothing is copied, which is an error. Use `DataCopyPad`, or round the count up where the extra ' +
      'elements do no harm.',
    faultyExample: 'DataCopy(zGm, z, 12); // float',
    correctExample: 'DataCopyPad(zGm, z, DataCopyExtParams{1, 12 * sizeof(float), 0, 0, 0});',
    source: 'Ascend C API reference, DataCopy',
  },
  check(instruction, context) {
    const { bursts, type, operands } = instruction;
    if (bursts?.countElements === undefined || bursts.lengthBytes === undefined || !type) return;
    const { countElements, lengthBytes } = bursts;
    const askedBytes = (countElements * type.bits) / 8;
    if (askedBytes === lengthBytes) return;
    const wholeCount = (roundUp(askedBytes, BLOCK_BYTES) * 8) / type.bits;
    const canPad =
      BASIC_APIS.DataCopyPad.chips.includes(context.chip.architecture) && operands.some(({ space }) => space === 'GM');
    const wayOut = canPad
      ? message`Use DataCopyPad, or copy ${wholeCount} elements.`
      : message`Copy ${wholeCount} elements.`;
    const destination = nameOf(operands[0], instruction, context);
    context.report(
      this,
      message`Copies ${countElements} elements of ${type.name} = ${askedBytes} bytes, rounded down to ${lengthBytes}: elements ${(lengthBytes * 8) / type.bits} to ${countElements - 1} of ${destination} are never written. ${wayOut}`,
      { severity: lengthBytes === 0 ? 'error' : 'warning' },
    );
  },
};
