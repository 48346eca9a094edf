import { message, type Message } from '../message';
import type { Rule } from './rule';

export const sendRecvUnpaired: Rule = {
  id: 'send-recv-unpaired',
  severity: 'error',
  documentation: {
    summary: 'A send or receive has no partner, or disagrees with it.',
    explanation:
      'Between two ranks of a communicator, sends and receives pair up in order, and each pair must agree in count ' +
      'and type. One without a partner hangs its stream.',
    faultyExample:
      'if (rank == 0) HcclSend(data, 8, type, 1, comm, stream);\n' +
      'if (rank == 1) HcclRecv(data, 4, type, 0, comm, stream);',
    correctExample:
      'if (rank == 0) HcclSend(data, 8, type, 1, comm, stream);\n' +
      'if (rank == 1) HcclRecv(data, 8, type, 0, comm, stream);',
    source: 'HCCL API reference, HcclRecv',
  },
};

/** Takes descriptions of the two calls. */
export function endsDisagree(end: Message, partner: Message): Message {
  return message`These do not match: ${end}, but ${partner}. A send and its receive must agree in count and type.`;
}

export function lacksPartner(end: Message, { direction, peer }: { direction: string; peer: number }): Message {
  return direction === 'send'
    ? message`This call has no partner: ${end}, but rank ${peer} never receives them.`
    : message`This call has no partner: ${end}, but rank ${peer} never sends them.`;
}
