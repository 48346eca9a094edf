// Element types, positions and the enumerations that several families share.
#pragma once
#include "constants.h"

namespace AscendC {
enum class TPosition : uint8_t {
    GM, A1, A2, B1, B2, C1, C2, CO1, CO2, VECIN, VECOUT, VECCALC, SPM, TSCM, C2PIPE2GM, C2PIPE2LOCAL, MAX,
    LCM = VECCALC,
    SHM = SPM,
};
using QuePosition = TPosition;
enum class Hardware : uint8_t { GM, UB, L1, L0A, L0B, L0C, BIAS, FIXBUF, MAX };
enum class HardEvent : uint8_t {
    MTE2_MTE1, MTE1_MTE2, MTE1_M, M_MTE1, MTE2_V, V_MTE2, MTE3_V, V_MTE3, M_V, V_M, V_V, MTE3_MTE1, MTE1_MTE3,
    MTE1_V, MTE2_M, M_MTE2, V_MTE1, M_FIX, FIX_M, MTE3_MTE2, MTE2_MTE3, S_V, V_S, S_MTE2, MTE2_S, S_MTE3, MTE3_S,
    MTE2_FIX, FIX_MTE2, FIX_S, M_S, FIX_MTE3, MTE1_FIX, FIX_MTE1, FIX_FIX, MAX,
};
enum class RoundMode : uint8_t { CAST_NONE, CAST_RINT, CAST_FLOOR, CAST_CEIL, CAST_ROUND, CAST_TRUNC, CAST_ODD };
enum class CMPMODE : uint8_t { LT, GT, EQ, LE, GE, NE };
enum class DataFormat : uint8_t { ND, NZ, NCHW, NC1HWC0, NHWC };
enum class CacheMode { CACHE_MODE_DISABLE, CACHE_MODE_NORMAL, CACHE_MODE_LAST, CACHE_MODE_PERSISTENT = 4 };
enum class CacheRwMode { READ = 1, WRITE, RW };

using TEventID = int8_t;
using TTagType = int32_t;
using TBufHandle = uint8_t*;
constexpr TEventID INVALID_TEVENTID = -1;

// Tensors pack two of these into each byte.
struct int4b_t {
    uint8_t storage;
    int4b_t() = default;
    int4b_t(int32_t value) : storage(value & 15) {}
    operator int8_t() const { return (storage ^ 8) - 8; }
};

template <typename T> struct TensorTrait { using LiteType = T; };

struct TrueType { static constexpr bool value = true; };
struct FalseType { static constexpr bool value = false; };
template <typename T, typename U> struct IsSameType : FalseType {};
template <typename T> struct IsSameType<T, T> : TrueType {};
template <bool condition, typename T, typename U> struct Conditional { using type = T; };
template <typename T, typename U> struct Conditional<false, T, U> { using type = U; };
template <typename T, typename... Types> constexpr bool SupportType() { return (IsSameType<T, Types>::value || ...); }
}

namespace __belay {
// Natives learn a type from `code`: its place in the table of element types, or 256 plus the size of any other type.
// So a type that an instruction does not take is no C++ error, and a rule can say which types it does take.
template <typename T> struct Element {
    using Type = T;
    static constexpr int code = 256 + sizeof(T);
};
template <typename T> struct Element<const T> : Element<T> {};
template <typename T> struct Element<AscendC::TensorTrait<T>> : Element<T> {};
#define BELAY_ELEMENT(T, number) template <> struct Element<T> { using Type = T; static constexpr int code = number; };
BELAY_ELEMENT(half, 0)
BELAY_ELEMENT(float, 1)
BELAY_ELEMENT(bfloat16_t, 2)
BELAY_ELEMENT(double, 3)
BELAY_ELEMENT(int8_t, 4)
BELAY_ELEMENT(uint8_t, 5)
BELAY_ELEMENT(int16_t, 6)
BELAY_ELEMENT(uint16_t, 7)
BELAY_ELEMENT(int32_t, 8)
BELAY_ELEMENT(uint32_t, 9)
BELAY_ELEMENT(int64_t, 10)
BELAY_ELEMENT(uint64_t, 11)
BELAY_ELEMENT(bool, 12)
BELAY_ELEMENT(AscendC::int4b_t, 13)
BELAY_ELEMENT(char, 4)
BELAY_ELEMENT(long long, 10)
BELAY_ELEMENT(unsigned long long, 11)
#undef BELAY_ELEMENT
}
#define BELAY_TYPE(T) ::__belay::Element<T>::code

namespace AscendC {
template <typename T> using PrimT = typename __belay::Element<T>::Type;

namespace Std {
using std::is_same, std::is_same_v, std::conditional, std::conditional_t, std::enable_if, std::enable_if_t;
using std::integral_constant, std::bool_constant, std::true_type, std::false_type, std::is_base_of;
using std::is_integral, std::is_integral_v, std::is_floating_point, std::is_floating_point_v, std::is_convertible;
using std::remove_cv, std::remove_cv_t, std::remove_reference, std::remove_reference_t, std::decay, std::decay_t;
using std::is_base_of_v, std::is_convertible_v, std::is_pointer, std::is_pointer_v, std::is_const, std::is_const_v;
using std::remove_const, std::remove_const_t, std::remove_pointer, std::remove_pointer_t, std::is_void, std::is_void_v;
using std::is_reference, std::is_reference_v, std::is_array, std::is_array_v, std::declval;
template <typename T, typename U> using IsSame = is_same<T, U>;
template <typename T, typename... Types> constexpr bool is_one_of_v = (is_same_v<T, Types> || ...);
template <typename T, typename... Types> struct is_one_of : bool_constant<is_one_of_v<T, Types...>> {};
template <size_t value> using Int = integral_constant<size_t, value>;
template <typename T, typename U> constexpr T ceil_division(T value, U divisor) { return (value + divisor - 1) / divisor; }
template <typename T, typename U> constexpr T min(T left, U right) { return right < left ? T(right) : left; }
template <typename T, typename U> constexpr T max(T left, U right) { return left < right ? T(right) : left; }
template <typename T, typename U> constexpr T ceil_div(T value, U divisor) { return (value + divisor - 1) / divisor; }
template <typename T, typename U> constexpr T ceil_align(T value, U unit) { return ceil_div(value, unit) * unit; }
template <typename T> constexpr T abs(T value) { return value < 0 ? -value : value; }
template <typename T> inline T sqrt(T value) { return __builtin_sqrt(value); }
}
}

using AscendC::int4b_t;
using float16_t = half;
using float32_t = float;
