import type { Span } from '../compiler/source';
import { type Call, membersOf, type Operation, WORLD_GROUP } from './calls';
import { callLibrary, mayCommunicate, shapeOf, tensor, tensorOf, typeOf } from './library';
import { argument, type Arguments, integerOf, integersOf, stringOf, type Value } from './values';

export interface TracedCall extends Call {
  /** False where the call is behind a condition that is not known. */
  readonly isCertain: boolean;
}

const PARAMETERS: Readonly<Record<Operation, readonly string[]>> = {
  send: ['tensor', 'sr_tag', 'dest_rank', 'group'],
  receive: ['shape', 'data_type', 'sr_tag', 'src_rank', 'group'],
  allreduce: ['tensor', 'reduction', 'fusion', 'fusion_id', 'group'],
  allgather: ['tensor', 'rank_size', 'group'],
  reduce_scatter: ['tensor', 'reduction', 'rank_size', 'group'],
  broadcast: ['tensor', 'root_rank', 'fusion', 'fusion_id', 'group'],
  reduce: ['tensor', 'reduction', 'root_rank', 'fusion', 'fusion_id', 'group'],
  all_to_all_v: ['send_data', 'send_counts', 'send_displacements', 'recv_counts', 'recv_displacements', 'group'],
  all_to_all_v_c: ['send_data', 'send_count_matrix', 'rank', 'fusion', 'fusion_id', 'group'],
  create_group: ['group', 'rank_num', 'rank_ids'],
  destroy_group: ['group'],
};
const VENDOR_NAME = /^(?:npu_bridge|npu_device|hccl)\.(?:.*\.)?(\w+)$/;
const OPERATION_PATH = /\.hccl_ops\.\w+$|_group$/;

/** Whether `from module import *` brings in a name that matters here. */
export function isExported(module: string, name: string): boolean {
  if (!VENDOR_NAME.test(`${module}.${name}`)) return false;
  if (module.endsWith('.hccl_ops')) return Object.hasOwn(PARAMETERS, name);
  return /^(hccl_ops|(create|destroy)_group|get_rank_(id|size))$/.test(name);
}

/** Answers a script's calls to the outside as one rank of a world of a given size, and records those to HCCL. */
export class RankTrace {
  readonly calls: TracedCall[] = [];
  asksForRank = false;
  asksForWorldSize = false;
  /** The script called into another file, which may make HCCL calls of its own. */
  hasUnseenCalls = false;
  private readonly groups = new Map<string, readonly number[] | undefined>();

  constructor(
    readonly rank: number,
    private readonly worldSize: number,
  ) {}

  call(path: string, args: Arguments, span: Span, isCertain: boolean): Value {
    const name = VENDOR_NAME.exec(path)?.[1] ?? '';
    if (isOperation(name) && OPERATION_PATH.test(path)) return this.record(name, args, span, isCertain);
    if (name === 'get_rank_size') {
      this.asksForWorldSize = true;
      return this.members(argument(args, 0, 'group', WORLD_GROUP))?.length;
    }
    if (name === 'get_rank_id') {
      this.asksForRank = true;
      const index = this.members(argument(args, 0, 'group', WORLD_GROUP))?.indexOf(this.rank);
      return index === -1 ? undefined : index;
    }
    if (path === 'os.getenv' || path === 'os.environ.get') return this.environmentVariable(argument(args, 0, 'key'));
    this.hasUnseenCalls ||= mayCommunicate(path);
    return callLibrary(path, args);
  }

  environmentVariable(name: Value): string | undefined {
    this.asksForWorldSize ||= name === 'RANK_SIZE';
    this.asksForRank ||= name === 'RANK_ID';
    if (name === 'RANK_SIZE') return String(this.worldSize);
    return name === 'RANK_ID' ? String(this.rank) : undefined;
  }

  private members(group: Value): readonly number[] | undefined {
    return membersOf(stringOf(group), this.worldSize, this.groups);
  }

  private record(operation: Operation, args: Arguments, span: Span, isCertain: boolean): Value {
    const parameters = PARAMETERS[operation];
    const get = (name: string, fallback?: Value): Value =>
      parameters.includes(name) ? argument(args, parameters.indexOf(name), name, fallback) : undefined;
    const { shape, type } =
      operation === 'receive'
        ? tensor(shapeOf(get('shape')), typeOf(get('data_type')))
        : tensorOf(get('tensor') ?? get('send_data'));
    const group = stringOf(get('group', operation.endsWith('_group') ? undefined : WORLD_GROUP));
    const rankIds = integersOf(get('rank_ids'));
    if (operation === 'create_group' && group !== undefined) this.groups.set(group, isCertain ? rankIds : undefined);
    this.calls.push({
      operation,
      span,
      rank: this.rank,
      group,
      peer: integerOf(get('dest_rank') ?? get('src_rank') ?? get('root_rank')),
      tag: integerOf(get('sr_tag')),
      shape,
      type,
      reduction: stringOf(get('reduction')),
      rankCount: integerOf(get('rank_size') ?? get('rank_num')),
      rankIds,
      isCertain,
      members: this.members(group),
    });
    if (operation === 'allgather' || operation === 'reduce_scatter') return tensor(undefined, type);
    return operation === 'receive' || operation === 'allreduce' ? tensor(shape, type) : undefined;
  }
}

function isOperation(name: string): name is Operation {
  return Object.hasOwn(PARAMETERS, name);
}
