import { message, type Message } from '../message';
import type { Rule } from './rule';

export const workspaceSize: Rule = {
  id: 'workspace-size',
  severity: 'error',
  documentation: {
    summary: 'An aclnn operator runs without the executor or workspace that its first phase asked for.',
    explanation:
      '`aclnnXxxGetWorkspaceSize` must succeed first. If it reports a size above 0, the second phase needs a device' +
      ' buffer at least that large. What hardware does otherwise is not documented.',
    faultyExample:
      'aclnnReduceSumGetWorkspaceSize(self, dims, false, type, out, &size, &executor);\n' +
      'aclnnReduceSum(nullptr, 0, executor, stream);',
    correctExample:
      'aclnnReduceSumGetWorkspaceSize(self, dims, false, type, out, &size, &executor);\n' +
      'if (size > 0) aclrtMalloc(&workspace, size, ACL_MEM_MALLOC_HUGE_FIRST);\n' +
      'aclnnReduceSum(workspace, size, executor, stream);',
    source: 'Operator API reference, the two-phase interface',
  },
};

export function missingExecutor(name: string): Message {
  return message`${name} has no executor: ${name}GetWorkspaceSize must succeed first.`;
}
