import os
import sys
import time

import numpy as np
from hccl.manage.api import get_rank_id
from npu_bridge.hccl import hccl_ops

rank = get_rank_id()
mode = os.environ.get("MODE")
if mode == "deadlock":
    hccl_ops.receive([2], np.float32, sr_tag=0, src_rank=1 - rank)  # @stuck
if mode == "endless":
    print(os.getpid())
    time.sleep(3600)

total = hccl_ops.allreduce(np.arange(1, 4, dtype=np.float32) * (rank + 1), "sum")  # @allreduce
if rank == 2:
    sent = hccl_ops.send(total, sr_tag=0, dest_rank=0)  # @send
if rank == 0:
    print(hccl_ops.receive([3], np.float32, sr_tag=0, src_rank=2))  # @receive
    print("on stderr", file=sys.stderr)
