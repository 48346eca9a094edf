/** Python's calls take the types that the C calls behind them take. */
import { ELEMENT_TYPES, REDUCTIONS, type ElementType } from '../collectives/elements';
import { checkCallSupported, checkReductionSupported, checkTypeSupported } from '../collectives/support';
import type { Finding } from '../finding';
import type { Chip } from '../machine/chips';
import type { Call, Operation } from './calls';

const C_NAMES: Readonly<Partial<Record<Operation, string>>> = {
  // The page of `receive` lists 310P, which lacks HcclSend, so these two are held only to the types that can be moved.
  send: 'send',
  receive: 'receive',
  allreduce: 'HcclAllReduce',
  allgather: 'HcclAllGather',
  reduce_scatter: 'HcclReduceScatter',
  broadcast: 'HcclBroadcast',
  reduce: 'HcclReduce',
  all_to_all_v: 'HcclAlltoAllV',
  all_to_all_v_c: 'HcclAlltoAllVC',
};

export function checkSupport({ operation, type, reduction, span }: Call, chip: Chip): Finding | undefined {
  const name = C_NAMES[operation];
  if (!name) return undefined;
  const missing = checkCallSupported(chip, name);
  if (missing) return { rule: 'api-unsupported', severity: 'error', message: missing, span };
  if (type === undefined) return undefined;
  const typeName = elementTypeOf(type)?.name ?? type;
  const known = REDUCTIONS.find((each) => each === reduction);
  const problem =
    checkTypeSupported(chip, name, typeName, operation.includes('reduce')) ??
    (known && checkReductionSupported(chip, name, typeName, known));
  return problem && { rule: 'dtype-unsupported', severity: 'error', message: problem, span };
}

export function elementTypeOf(numpyName: string | undefined): ElementType | undefined {
  return Object.values(ELEMENT_TYPES).find(({ name }) => name === numpyName?.replace('float', 'fp'));
}
