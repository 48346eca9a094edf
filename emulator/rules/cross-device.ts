import { message, type Message } from '../message';
import type { Rule } from './rule';

export const crossDevice: Rule = {
  id: 'cross-device',
  severity: 'error',
  documentation: {
    summary: 'A buffer, stream, event or communicator belongs to another device.',
    explanation:
      'Each belongs to the device that was current when it was made, and each thread has its own current device. ' +
      'Work can be queued only on a stream of the current device, with buffers on that device. Host memory is not a' +
      ' device buffer.',
    faultyExample:
      'aclrtSetDevice(0);\n' +
      'aclrtCreateStream(&stream);\n' +
      'aclrtSetDevice(1);\n' +
      'aclrtMemsetAsync(data, size, 0, size, stream);',
    correctExample:
      'aclrtSetDevice(1);\n' + 'aclrtCreateStream(&stream);\n' + 'aclrtMemsetAsync(data, size, 0, size, stream);',
    source: 'Runtime API reference, aclrtReduceAsync and aclrtSetDevice',
  },
};

/** Silent when either device is unknown. */
export function checkSameDevice(name: string, device: number, streamDevice: number): Message | undefined {
  if (!(device < streamDevice || device > streamDevice)) return undefined;
  return message`The argument ${name} belongs to device ${device}, but the stream to device ${streamDevice}. Both must be on one device.`;
}

export function foreignStream(streamDevice: number, currentDevice: number): Message {
  return message`The stream belongs to device ${streamDevice}, but this thread's current device is ${currentDevice}. Call aclrtSetDevice first.`;
}

export function hostMemoryAsBuffer(name: string): Message {
  return message`The argument ${name} is host memory, but the call needs a device buffer from aclrtMalloc.`;
}
