import type { Finding } from '../finding';
import { message } from '../message';
import type { Call } from '../python/calls';
import type { Rule } from './rule';

export const sendRecvDependency: Rule = {
  id: 'send-recv-dependency',
  severity: 'warning',
  documentation: {
    summary: 'Nothing in a TensorFlow graph depends on a send or a receive.',
    explanation:
      '`hccl_ops.send` and `hccl_ops.receive` only add a node to the graph. A session runs the nodes that its result ' +
      'depends on, so a node whose result is dropped never runs, and its peer hangs.',
    faultyExample: 'hccl_ops.send(x, 0, 1)\nloss = tf.reduce_sum(x)',
    correctExample: 'sent = hccl_ops.send(x, 0, 1)\nwith tf.control_dependencies([sent]):\n    loss = tf.reduce_sum(x)',
    source: 'HCCL Python API reference, receive',
  },
};

export function resultUnused({ operation, span }: Call): Finding {
  return {
    rule: sendRecvDependency.id,
    severity: sendRecvDependency.severity,
    message: message`The result of this ${operation} is never used, so TensorFlow prunes it and its peer hangs. Pass it to tf.control_dependencies, or fetch it in the session.`,
    span,
  };
}
