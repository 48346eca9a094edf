import type { Rule } from './rule';

export const hcclCoreRace: Rule = {
  id: 'hccl-core-race',
  severity: 'error',
  documentation: {
    summary: "A core has no barrier between its work and another core's Commit or Finalize.",
    explanation:
      'One core posts for all. It must not commit a round until the others have written their parts, nor finalize ' +
      'until they are past their last `Wait`: `Finalize` clears the counters that they wait on. Use `SyncAll`, or ' +
      '`CrossCoreSetFlag` and `CrossCoreWaitFlag`.',
    faultyExample: 'DataCopy(send[blockOffset], local, count);\n' + 'hccl.Commit(task);',
    correctExample: 'DataCopy(send[blockOffset], local, count);\n' + 'SyncAll();\n' + 'hccl.Commit(task);',
    source: 'Ascend C API reference, Hccl',
  },
};
