import { message, type Message } from '../message';
import type { Rule } from './rule';

export const missingSynchronize: Rule = {
  id: 'missing-synchronize',
  severity: 'error',
  documentation: {
    summary: 'Memory or a communicator is used while queued work may still be using it.',
    explanation:
      'Launches, collectives and asynchronous copies are only queued. Unlike their CUDA counterparts, ' +
      '`aclrtMemcpy`, `aclrtMemset` and `aclrtFree` wait for no stream, and the default stream waits for no other. ' +
      'Synchronise the stream first, or order two streams with an event. `HcclBarrier` does not hold the host.',
    faultyExample:
      'add<<<8, nullptr, stream>>>(x, y, z);\n' + 'aclrtMemcpy(result, size, z, size, ACL_MEMCPY_DEVICE_TO_HOST);',
    correctExample:
      'add<<<8, nullptr, stream>>>(x, y, z);\n' +
      'aclrtSynchronizeStream(stream);\n' +
      'aclrtMemcpy(result, size, z, size, ACL_MEMCPY_DEVICE_TO_HOST);',
    source: 'Runtime API reference, aclrtMemcpy and aclrtReduceAsync',
  },
};

export type AccessKind = 'reads' | 'writes' | 'frees';

interface Access {
  readonly name: string;
  readonly kind: AccessKind;
}

export function unorderedAccessMessage(earlier: Access, later: Access, isLaterQueued: boolean): Message {
  const conflicts = {
    reads: message`${later.name} reads memory that ${earlier.name} may not have finished writing.`,
    writes: message`${later.name} writes memory that ${earlier.name} may still be using.`,
    frees: message`${later.name} frees memory that ${earlier.name} may still be using.`,
  };
  const remedy = isLaterQueued
    ? message`They are on different streams: order them with aclrtRecordEvent and aclrtStreamWaitEvent.`
    : message`${later.name} waits for no stream: call aclrtSynchronizeStream first.`;
  return message`${conflicts[later.kind]} ${remedy}`;
}
