// How a kernel gets its tiling data and its tiling key.
#pragma once
#include <stddef.h>
#include <stdint.h>

extern "C" {
uint64_t __belay_tiling_key();
void __belay_load_tiling(void* destination, const void* tiling, size_t sizeBytes);
}

// An operator's kernel is compiled for one key, with a macro of this name. Elsewhere the launch gives it.
inline thread_local const uint64_t TILING_KEY_VAR = __belay_tiling_key();
#define TILING_KEY_IS(key) (TILING_KEY_VAR == (key))
#define TILING_KEY_LIST(...) (belay::IsAnyOf(TILING_KEY_VAR, __VA_ARGS__))

namespace belay {
template <typename... Keys> constexpr bool IsAnyOf(uint64_t key, Keys... keys) { return ((key == uint64_t(keys)) || ...); }
}

// Belay reads this from the source, to define GET_TILING_DATA.
#define REGISTER_TILING_DEFAULT(...) using __belay_registered_tiling = __VA_ARGS__
#define REGISTER_TILING_FOR_TILINGKEY(condition, ...)
#define REGISTER_NONE_TILING

#define GET_TILING_DATA_WITH_STRUCT(type, name, tiling) \
    type name;                                          \
    __belay_load_tiling((void*)&name, tiling, sizeof(name));
#define GET_TILING_DATA_PTR_WITH_STRUCT(type, name, tiling)  \
    GET_TILING_DATA_WITH_STRUCT(type, name##Storage, tiling) \
    type* name = &name##Storage;
#define GET_TILING_DATA_MEMBER(type, member, name, tiling) \
    decltype(((type*)0)->member) name;                     \
    __belay_load_tiling((void*)&name, (const uint8_t*)(tiling) + __builtin_offsetof(type, member), sizeof(name));
