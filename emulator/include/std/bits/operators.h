#pragma once
#include <bits/basic_algorithms.h>

namespace std {
#define __BELAY_OPERATOR(name, Result, symbol)                                                  \
    template <class T = void> struct name {                                                     \
        constexpr Result operator()(const T& left, const T& right) const { return left symbol right; } \
    };                                                                                          \
    template <> struct name<void> {                                                             \
        template <class T, class U> constexpr auto operator()(const T& left, const U& right) const { return left symbol right; } \
    };
__BELAY_OPERATOR(plus, T, +)
__BELAY_OPERATOR(minus, T, -)
__BELAY_OPERATOR(multiplies, T, *)
__BELAY_OPERATOR(divides, T, /)
__BELAY_OPERATOR(modulus, T, %)
__BELAY_OPERATOR(bit_and, T, &)
__BELAY_OPERATOR(bit_or, T, |)
__BELAY_OPERATOR(bit_xor, T, ^)
__BELAY_OPERATOR(not_equal_to, bool, !=)
__BELAY_OPERATOR(less_equal, bool, <=)
__BELAY_OPERATOR(greater_equal, bool, >=)
__BELAY_OPERATOR(logical_and, bool, &&)
__BELAY_OPERATOR(logical_or, bool, ||)
#undef __BELAY_OPERATOR

#define __BELAY_UNARY(name, Result, op)                                                                                \
    template <class T = void> struct name { constexpr Result operator()(const T& value) const { return op value; } }; \
    template <> struct name<void> { template <class T> constexpr auto operator()(const T& value) const { return op value; } };
__BELAY_UNARY(negate, T, -)
__BELAY_UNARY(bit_not, T, ~)
__BELAY_UNARY(logical_not, bool, !)
#undef __BELAY_UNARY
}
