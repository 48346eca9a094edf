"""hccl.manage.api. Belay checks each change of the groups; the questions are answered here."""
import json
import operator
import os

import belay_channel

__all__ = [
    "create_group", "destroy_group", "get_rank_size", "get_rank_id", "get_local_rank_size", "get_local_rank_id",
    "get_world_rank_from_group_rank", "get_group_rank_from_world_rank",
]

WORLD = "hccl_world_group"
_rank = int(os.environ["RANK_ID"])
_groups = {WORLD: list(range(int(os.environ["RANK_SIZE"])))}
_own_server = json.loads(os.environ["BELAY_SERVER_RANKS"])


def group_name(group):
    if not isinstance(group, str):
        raise ValueError("group must be a string, not %s" % type(group).__name__)
    return group


def _members(group):
    if group not in _groups:
        raise ValueError("rank %d has no group %r" % (_rank, group))
    return _groups[group]


def _position(rank, ranks, group):
    if rank not in ranks:
        raise ValueError("rank %r is not in group %r" % (rank, group))
    return ranks.index(rank)


def _local_members(group):
    return [rank for rank in _members(group) if rank in _own_server]


def create_group(group, rank_num, rank_ids):
    ranks = [operator.index(rank) for rank in rank_ids]
    call = {"operation": "create_group", "group": group_name(group), "rankCount": operator.index(rank_num), "rankIds": ranks}
    belay_channel.ask("call", place=belay_channel.caller(), call=call)
    _groups[group] = ranks


def destroy_group(group):
    call = {"operation": "destroy_group", "group": group_name(group)}
    belay_channel.ask("call", place=belay_channel.caller(), call=call)
    del _groups[group]


def get_rank_size(group=WORLD):
    return len(_members(group))


def get_rank_id(group=WORLD):
    return _position(_rank, _members(group), group)


def get_local_rank_size(group=WORLD):
    return len(_local_members(group))


def get_local_rank_id(group=WORLD):
    return _position(_rank, _local_members(group), group)


def get_world_rank_from_group_rank(group, group_rank_id):
    members = _members(group)
    return members[_position(group_rank_id, range(len(members)), group)]


def get_group_rank_from_world_rank(world_rank_id, group):
    return _position(world_rank_id, _members(group), group)
