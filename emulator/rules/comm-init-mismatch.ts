import type { Rule } from './rule';

export const commInitMismatch: Rule = {
  id: 'comm-init-mismatch',
  severity: 'error',
  documentation: {
    summary: 'The ranks do not agree on the communicator that they make.',
    explanation:
      'All ranks must join, each once and on a device of its own, with the same rank count and copies of one root ' +
      "info. A sub-communicator needs the same list on each member, with `subCommRankId` the caller's position in " +
      'it, and cannot be split again. Hardware gives up after two minutes.',
    faultyExample: 'HcclGetRootInfo(&info); // On every rank.\n' + 'HcclCommInitRootInfo(size, &info, rank, &comm);',
    correctExample:
      'if (rank == 0) HcclGetRootInfo(&info);\n' +
      'MPI_Bcast(&info, HCCL_ROOT_INFO_BYTES, MPI_CHAR, 0, MPI_COMM_WORLD);\n' +
      'HcclCommInitRootInfo(size, &info, rank, &comm);',
    source: 'HCCL API reference, HcclCommInitRootInfo and HcclCreateSubCommConfig',
  },
};
