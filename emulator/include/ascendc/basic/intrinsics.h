// The compiler's raw intrinsics, which take pointers where the API takes tensors.
#pragma once
#include "sync.h"

__aicore__ inline void pipe_barrier(pipe_t pipe) { __belay_PipeBarrier(pipe); }
__aicore__ inline void set_flag(pipe_t from, pipe_t to, int32_t id) { __belay_set_flag(from, to, id); }
__aicore__ inline void wait_flag(pipe_t from, pipe_t to, int32_t id) { __belay_wait_flag(from, to, id); }
