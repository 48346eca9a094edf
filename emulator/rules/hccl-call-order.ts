import type { Rule } from './rule';

export const hcclCallOrder: Rule = {
  id: 'hccl-call-order',
  severity: 'error',
  documentation: {
    summary: 'The calls of an Hccl object come in the wrong order.',
    explanation:
      '`Init` comes first, and `Finalize` last. `Init` with a tiling needs `SetCcTiling`, and `InitV2` needs ' +
      '`SetCcTilingV2`, once for each kind of collective. A context serves one object. Tasks are waited for in the ' +
      'order in which they were prepared.',
    faultyExample: 'hccl.InitV2(context, &tiling);\n' + 'hccl.AllReduce<true>(x, y, count, type, op);',
    correctExample:
      'hccl.InitV2(context, &tiling);\n' +
      'hccl.SetCcTilingV2(offsetof(Tiling, mc2CcTiling));\n' +
      'hccl.AllReduce<true>(x, y, count, type, op);',
    source: 'Ascend C API reference, Hccl',
  },
};
