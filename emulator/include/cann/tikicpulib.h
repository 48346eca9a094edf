// The vendor's way to run a kernel without a device. Here it is an ordinary launch that the host waits for.
#pragma once
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <string>

#define GM_ADDR __gm__ uint8_t*

enum class KernelMode { MIX_MODE, AIC_MODE, AIV_MODE, MIX_AIC_1_1 };

extern "C" {
void* __belay_gm_allocate(size_t sizeBytes);
void __belay_gm_free(void* address);
void __belay_set_kernel_mode(KernelMode mode);
void __belay_set_tiling_key(uint64_t key);
void __belay_finish_cpu_launch();
}

namespace AscendC {
/// Global memory that the host can read and write directly.
inline void* GmAlloc(size_t size) { return __belay_gm_allocate(size); }
inline void GmFree(void* ptr) { __belay_gm_free(ptr); }
/// Chooses the kind of core for the launches that follow.
inline void SetKernelMode(KernelMode mode) { __belay_set_kernel_mode(mode); }
}  // namespace AscendC

#define ICPU_SET_TILING_KEY(key) __belay_set_tiling_key(key)
#define ICPU_RUN_KF(kernel, blockDim, ...)                     \
    do {                                                       \
        kernel<<<(blockDim), nullptr, nullptr>>>(__VA_ARGS__); \
        __belay_finish_cpu_launch();                           \
    } while (0)
