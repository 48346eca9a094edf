import type { Span } from '../compiler/source';

export const WORLD_GROUP = 'hccl_world_group';

export type Operation =
  | 'send'
  | 'receive'
  | 'allreduce'
  | 'allgather'
  | 'reduce_scatter'
  | 'broadcast'
  | 'reduce'
  | 'all_to_all_v'
  | 'all_to_all_v_c'
  | 'create_group'
  | 'destroy_group';

/** One rank's call of `hccl_ops` or `hccl.manage`. While checking, a field that is not known is left out. */
export interface Call {
  readonly operation: Operation;
  readonly span: Span;
  /** The caller's rank in the world. */
  readonly rank: number;
  readonly group?: string;
  /** The world ranks of the group, in the order of their ranks in it, as the caller knows them. */
  readonly members?: readonly number[];
  /** The destination, source or root, as a rank in the group. */
  readonly peer?: number;
  readonly tag?: number;
  readonly shape?: readonly number[];
  /** As NumPy names it. */
  readonly type?: string;
  readonly reduction?: string;
  /** `rank_size` or `rank_num`. */
  readonly rankCount?: number;
  readonly rankIds?: readonly number[];
}

export function isTransfer({ operation }: Call): boolean {
  return operation === 'send' || operation === 'receive';
}

export function managesGroup({ operation }: Call): boolean {
  return operation === 'create_group' || operation === 'destroy_group';
}

/** The world rank of the destination, source or root. */
export function worldPeer({ members, peer }: Call): number | undefined {
  return peer === undefined ? undefined : members?.[peer];
}

export function membersOf(
  group: string | undefined,
  worldSize: number,
  groups: ReadonlyMap<string, readonly number[] | undefined>,
): readonly number[] | undefined {
  if (group === WORLD_GROUP) return Array.from({ length: worldSize }, (_, rank) => rank);
  return group === undefined ? undefined : groups.get(group);
}
