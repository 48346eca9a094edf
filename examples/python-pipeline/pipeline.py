"""A pipeline: each rank adds its own number to the activations and passes them on.

    belay run pipeline.py --ranks 4

Belay runs hccl_ops at once on NumPy arrays. Try: give the receive another sr_tag than the send.
"""
import numpy as np
from hccl.manage.api import get_rank_id, get_rank_size
from npu_bridge.hccl import hccl_ops

SHAPE = [2, 4]
rank, size = get_rank_id(), get_rank_size()

if rank == 0:
    activations = np.zeros(SHAPE, dtype=np.float32)
else:
    activations = hccl_ops.receive(SHAPE, np.float32, sr_tag=7, src_rank=rank - 1) + rank

# In a TensorFlow graph, later nodes must depend on the send, or it is pruned. So its result is kept.
sends = []
if rank < size - 1:
    sends.append(hccl_ops.send(activations, sr_tag=7, dest_rank=rank + 1))

(result,) = hccl_ops.broadcast([activations], root_rank=size - 1)
print(f"rank {rank}: {result[0]}", "PASS" if (result == sum(range(size))).all() else "FAIL")
