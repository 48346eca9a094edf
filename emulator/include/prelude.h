// Included before every translation unit: the Ascend C dialect, and what the compiler itself calls.
#pragma once

// Where a function runs. clangd and g++ read these headers too, and have no use for that.
#ifdef __BELAY__
#define __global__ __attribute__((__global__))
#define __aicore__ __attribute__((__aicore__))
#define __vector__ __attribute__((__vector__))
#define __cube__ __attribute__((__cube__))
#define __mix__(cubeCores, vectorCores) __attribute__((__mix__(cubeCores, vectorCores)))
#else
#define __global__
#define __aicore__
#define __vector__
#define __cube__
#define __mix__(cubeCores, vectorCores)
#endif
#define __simt_vf__ __aicore__
#define __simd_vf__ __aicore__
#define __simt_callee__ __aicore__
#define __simd_callee__ __aicore__
#define __host__
#define __host_aicore__

// Hints to the vendor's optimiser, which change no result.
#define __forceinline__ inline
#define __launch_bounds__(...)
#define __schedmode__(...)
#define __no_simd_vf_fusion__
#define __VEC_SCOPE__

// Address spaces. All of them lie in one memory, so the address alone tells them apart.
#define __gm__
#define __ubuf__
#define __cbuf__
#define __ca__
#define __cb__
#define __cc__
#define __fbuf__
#define __ssbuf__
#define __local_mem__
#define __tiling_data_ptr__
#define __kfc_workspace__

#ifndef __BELAY__
// Few compilers have arithmetic on both 16-bit types. For reading code, a stand-in of the right size will do.
template <int kind> struct __belay_float16 {
    __belay_float16() = default;
    constexpr __belay_float16(double) : bits(0) {}
    constexpr operator float() const { return 0; }
    __belay_float16& operator+=(float);
    __belay_float16& operator-=(float);
    __belay_float16& operator*=(float);
    __belay_float16& operator/=(float);
    unsigned short bits;
};
typedef __belay_float16<0> half;
typedef __belay_float16<1> bfloat16_t;
#else
typedef _Float16 half;
typedef __bf16 bfloat16_t;
typedef char* __builtin_va_list;
#endif

extern "C" {
void* __belay_new(unsigned long sizeBytes);
void __belay_delete(void* object);
int __belay_register_kernel(const char* name, void* kernel);
int __belay_core_type();


#ifdef __BELAY__
double __builtin_inf();
float __builtin_inff();
double __builtin_huge_val();
float __builtin_huge_valf();
double __builtin_nan(const char*);
float __builtin_nanf(const char*);
double __builtin_fabs(double);
float __builtin_fabsf(float);
double __builtin_sqrt(double);
float __builtin_sqrtf(float);
int __builtin_isnan(double);
int __builtin_isinf(double);
int __builtin_isfinite(double);
int __builtin_clz(unsigned);
int __builtin_clzl(unsigned long);
int __builtin_clzll(unsigned long long);
int __builtin_ctz(unsigned);
int __builtin_ctzl(unsigned long);
int __builtin_ctzll(unsigned long long);
int __builtin_ffs(int);
int __builtin_ffsll(long long);
int __builtin_popcount(unsigned);
int __builtin_popcountl(unsigned long);
int __builtin_popcountll(unsigned long long);
unsigned short __builtin_bswap16(unsigned short);
unsigned __builtin_bswap32(unsigned);
unsigned long __builtin_bswap64(unsigned long);
void* __builtin_memcpy(void*, const void*, unsigned long);
void* __builtin_memmove(void*, const void*, unsigned long);
void* __builtin_memset(void*, int, unsigned long);
int __builtin_memcmp(const void*, const void*, unsigned long);
unsigned long __builtin_strlen(const char*);
int __builtin_strcmp(const char*, const char*);
char* __builtin_strrchr(const char*, int);
void __builtin_prefetch(const void*, ...);
[[noreturn]] void __builtin_trap();
[[noreturn]] void __builtin_unreachable();
#endif
}

// What the table of a polymorphic object starts with. Its virtual functions follow.
struct __belay_table {
    long offsetToTop;
    const char* name;
    struct __subobject {
        const char* name;
        long offsetBytes;
    } const* subobjects;
};

inline void* __belay_dynamic_cast(void* __object, const char* __target)
{
    const __belay_table* __table = *(const __belay_table**)__object;
    for (auto* __at = __table->subobjects; __at->name; ++__at) {
        if (__builtin_strcmp(__at->name, __target) == 0) return (char*)__object + __table->offsetToTop + __at->offsetBytes;
    }
    return nullptr;
}

inline void __belay_pure_virtual() { __builtin_trap(); }

inline bool __belay_is_cube_core() { return __belay_core_type() == 1; }
