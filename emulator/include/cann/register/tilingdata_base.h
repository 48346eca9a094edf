// The host's class for tiling data. It has the same bytes as the struct that Belay generates for the kernel.
#pragma once
#include <cstring>
#include <map>
#include <securec.h>
#include "graph/types.h"

extern "C" {
void __belay_save_tiling(const void* tiling, size_t sizeBytes, void* buffer, size_t capacityBytes);
void __belay_bind_tiling(const void* tiling, void* buffer);
size_t __belay_flush_tiling(const void* tiling, size_t sizeBytes);
}

namespace optiling {}

#define BEGIN_TILING_DATA_DEF(name)                                                                                  \
    class name;                                                                                                      \
    static void __belay_tiling_class(name*) {}                                                                       \
    class alignas(8) name {                                                                                          \
    public:                                                                                                          \
        name() = default;                                                                                            \
        explicit name(void* buffer) { SetDataPtr(buffer); }                                                          \
        void SaveToBuffer(void* buffer, size_t capacity) const { __belay_save_tiling(this, sizeof(*this), buffer, capacity); } \
        void SetDataPtr(void* buffer) { __belay_bind_tiling(this, buffer); }                                         \
        size_t GetDataSize() const { return __belay_flush_tiling(this, sizeof(*this)); }                             \
        const char* GetTilingClassName() const { return #name; }

#define TILING_DATA_FIELD_DEF(type, field)             \
    void set_##field(type value) { field##_ = value; } \
    type get_##field() const { return field##_; }      \
    type field##_ = {};

#define TILING_DATA_FIELD_DEF_ARR(type, length, field)                                   \
    void set_##field(const type* values) { memmove(field##_, values, sizeof(field##_)); } \
    type* get_##field() { return field##_; }                                             \
    type field##_[length] = {};

#define TILING_DATA_FIELD_DEF_STRUCT(type, field) alignas(8) type field = {};
#define END_TILING_DATA_DEF };
// The empty functions tell Belay which structs the kernel gets.
#define REGISTER_TILING_DATA_CLASS(type, name) static void __belay_tiling_of_##type(name*, char (*)[__COUNTER__ + 1]) {}
