import { BLOCK_BYTES, roundUp } from '../instructions/hardware';
import type { Reservation } from '../instructions/instruction';
import { message } from '../message';
import { type KernelRule } from './kernel-rule';

const MAX_BUFFERS = 64;

export const bufferOverflow: KernelRule<Reservation> = {
  id: 'buffer-overflow',
  severity: 'error',
  documentation: {
    summary: 'Buffers need more on-chip memory than there is.',
    explanation:
      'Each `InitBuffer` takes its length, rounded up to 32 bytes, once for each buffer. All UB positions share ' +
      'one pool, and a TPipe has at most 64 buffers. A device does not check this, and fails once the excess is ' +
      'touched. Use smaller tiles, fewer buffers, or `Reset` between phases. `TBuf::Get` may not ask for more ' +
      'than its buffer holds.',
    faultyExample: 'pipe.InitBuffer(queue, 2, 128 * 1024); // on A2',
    correctExample: 'pipe.InitBuffer(queue, 2, 64 * 1024);',
    source: 'Ascend C API reference, InitBuffer',
  },
  check({ api, space, source, capacityBytes, usedBytes, usedBufferCount, bufferCount, lengthBytes }, context) {
    if (bufferCount === undefined) return;
    const name = (): string => context.argumentText(api, api === 'Get' ? -1 : 0) ?? api;
    if (
      source === 'memory' &&
      usedBufferCount !== undefined &&
      usedBufferCount <= MAX_BUFFERS &&
      usedBufferCount + bufferCount > MAX_BUFFERS
    ) {
      context.report(
        this,
        message`'${name()}' brings the number of buffers to ${usedBufferCount + bufferCount}, but a TPipe has at most ${MAX_BUFFERS}. Carve several tensors from one TBuf.`,
      );
    }
    if (lengthBytes === undefined || usedBytes === undefined || capacityBytes === undefined) return;
    if (source === 'buffer') {
      if (usedBytes + lengthBytes <= capacityBytes) return;
      context.report(
        this,
        message`Asks for ${lengthBytes} bytes from offset ${usedBytes} of '${name()}', which has ${capacityBytes}. Get counts elements, and InitBuffer bytes.`,
      );
      return;
    }
    const totalBytes = usedBytes + bufferCount * roundUp(lengthBytes, BLOCK_BYTES);
    if (totalBytes === usedBytes) {
      context.report(
        this,
        message`'${name()}' is given ${bufferCount} buffers of ${lengthBytes} bytes, so it can hold nothing. Skip the call when it is not needed.`,
        { severity: 'warning' },
      );
    } else if (totalBytes > capacityBytes && usedBytes <= capacityBytes) {
      const whole = source === 'pool' ? message`the pool` : message`${space} on ${context.chip.socVersion}`;
      context.report(
        this,
        message`'${name()}' takes ${bufferCount} x ${lengthBytes} bytes, which brings the total to ${totalBytes}, but ${whole} has ${capacityBytes}. Use smaller tiles or fewer buffers, to save ${totalBytes - capacityBytes} bytes.`,
      );
    }
  },
};
