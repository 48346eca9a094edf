"""npu_bridge.hccl.hccl_ops, run at once on NumPy arrays. Fusion only affects speed, so it is accepted and ignored."""
import base64
from operator import index

import numpy as np

import belay_channel
from belay_manage import WORLD, group_name

__all__ = [
    "send", "receive", "allreduce", "allgather", "reduce_scatter", "broadcast", "reduce", "all_to_all_v",
    "all_to_all_v_c",
]


def _call(operation, group, shape, dtype, data=b"", exchange=None, **fields):
    call = dict(fields, operation=operation, group=group_name(group), shape=list(shape), type=dtype.name)
    encoded = base64.b64encode(data).decode()
    reply = belay_channel.ask("call", place=belay_channel.caller(), call=call, data=encoded, exchange=exchange)
    return np.frombuffer(base64.b64decode(reply), dtype.newbyteorder("<")).copy()


def _contribute(operation, tensor, group, **fields):
    """Returns the flat result, and the shape of the tensor that was given."""
    if type(tensor).__module__.startswith("tensorflow") and not hasattr(tensor, "numpy"):
        belay_channel.ask("missing", place=belay_channel.caller(), name="tensorflow")
    array = np.asarray(tensor)
    data = array.astype(array.dtype.newbyteorder("<")).tobytes()
    return _call(operation, group, array.shape, array.dtype, data, **fields), array.shape


def _reduction(name):
    if name not in ("sum", "max", "min", "prod"):
        raise ValueError('reduction must be "sum", "max", "min" or "prod", not %r' % (name,))
    return name


def _integers(values):
    return [index(value) for value in np.ravel(values)]


def send(tensor, sr_tag, dest_rank, group=WORLD):
    _contribute("send", tensor, group, tag=index(sr_tag), peer=index(dest_rank))
    return np.asarray(tensor)


def receive(shape, data_type, sr_tag, src_rank, group=WORLD):
    shape = _integers(shape)
    dtype = np.dtype(getattr(data_type, "as_numpy_dtype", data_type))
    return _call("receive", group, shape, dtype, tag=index(sr_tag), peer=index(src_rank)).reshape(shape)


def allreduce(tensor, reduction, fusion=1, fusion_id=-1, group=WORLD):
    result, shape = _contribute("allreduce", tensor, group, reduction=_reduction(reduction))
    return result.reshape(shape)


def allgather(tensor, rank_size, group=WORLD, fusion=0, fusion_id=-1):
    result, shape = _contribute("allgather", np.atleast_1d(tensor), group, rankCount=index(rank_size))
    return result.reshape((shape[0] * rank_size,) + shape[1:])


def reduce_scatter(tensor, reduction, rank_size, group=WORLD, fusion=0, fusion_id=-1):
    result, shape = _contribute(
        "reduce_scatter", tensor, group, reduction=_reduction(reduction), rankCount=index(rank_size))
    return result.reshape((shape[0] // rank_size,) + shape[1:])


def broadcast(tensor, root_rank, fusion=2, fusion_id=0, group=WORLD):
    if not isinstance(tensor, (list, tuple)):
        raise TypeError("broadcast takes a list of tensors")
    results = [_contribute("broadcast", item, group, peer=index(root_rank)) for item in tensor]
    return [result.reshape(shape) for result, shape in results]


def reduce(tensor, reduction, root_rank, fusion=0, fusion_id=-1, group=WORLD):
    result, shape = _contribute("reduce", tensor, group, reduction=_reduction(reduction), peer=index(root_rank))
    return result.reshape(shape)


def _blocks(counts, displacements):
    counts, displacements = _integers(counts), _integers(displacements)
    if len(counts) != len(displacements) or min(counts + displacements, default=0) < 0:
        raise ValueError("counts and displacements must be equally long, and not negative")
    return [{"offsetElements": offset, "countElements": count} for offset, count in zip(displacements, counts)]


def all_to_all_v(send_data, send_counts, send_displacements, recv_counts, recv_displacements, group=WORLD):
    exchange = {"send": _blocks(send_counts, send_displacements), "receive": _blocks(recv_counts, recv_displacements)}
    return _contribute("all_to_all_v", send_data, group, exchange=exchange)[0]


def all_to_all_v_c(send_data, send_count_matrix, rank, fusion=0, fusion_id=-1, group=WORLD):
    size = round(np.size(send_count_matrix) ** 0.5)
    matrix = np.reshape(send_count_matrix, (size, size))
    sent, received = matrix[rank], matrix[:, rank]
    exchange = {"send": _blocks(sent, np.cumsum(sent) - sent), "receive": _blocks(received, np.cumsum(received) - received)}
    return _contribute("all_to_all_v_c", send_data, group, exchange=exchange)[0]
