// The traits that the rest of the library is built on. <type_traits> adds the others.
#pragma once
#include <cstddef>

namespace std {
template <class T, T Value> struct integral_constant {
    static constexpr T value = Value;
    using value_type = T;
    using type = integral_constant;
    constexpr operator T() const { return Value; }
    constexpr T operator()() const { return Value; }
};
template <bool Value> using bool_constant = integral_constant<bool, Value>;
using true_type = integral_constant<bool, true>;
using false_type = integral_constant<bool, false>;
template <class...> using void_t = void;
template <class T> struct __identity { using type = T; };

template <bool, class T = void> struct enable_if {};
template <class T> struct enable_if<true, T> { using type = T; };
template <bool Condition, class T = void> using enable_if_t = typename enable_if<Condition, T>::type;

template <bool, class T, class U> struct conditional { using type = T; };
template <class T, class U> struct conditional<false, T, U> { using type = U; };
template <bool Condition, class T, class U> using conditional_t = typename conditional<Condition, T, U>::type;

template <class T, class U> struct is_same : bool_constant<__is_same(T, U)> {};
template <class T, class U> inline constexpr bool is_same_v = __is_same(T, U);

template <class T> struct remove_const { using type = T; };
template <class T> struct remove_const<const T> { using type = T; };
template <class T> using remove_const_t = typename remove_const<T>::type;
template <class T> struct remove_cv : remove_const<T> {};
template <class T> using remove_cv_t = typename remove_const<T>::type;

template <class T> struct remove_reference { using type = T; };
template <class T> struct remove_reference<T&> { using type = T; };
template <class T> struct remove_reference<T&&> { using type = T; };
template <class T> using remove_reference_t = typename remove_reference<T>::type;
template <class T> using __plain = remove_cv_t<remove_reference_t<T>>;

template <class T> struct remove_pointer { using type = T; };
template <class T> struct remove_pointer<T*> { using type = T; };
template <class T> struct remove_pointer<T* const> { using type = T; };
template <class T> using remove_pointer_t = typename remove_pointer<T>::type;

template <class T> struct remove_extent { using type = T; };
template <class T> struct remove_extent<T[]> { using type = T; };
template <class T, size_t Count> struct remove_extent<T[Count]> { using type = T; };
template <class T> using remove_extent_t = typename remove_extent<T>::type;

template <class T> struct decay { using type = remove_cv_t<T>; };
template <class T> struct decay<T&> : decay<T> {};
template <class T> struct decay<T&&> : decay<T> {};
template <class T> struct decay<T[]> { using type = T*; };
template <class T, size_t Count> struct decay<T[Count]> { using type = T*; };
template <class Result, class... Arguments> struct decay<Result(Arguments...)> { using type = Result (*)(Arguments...); };
template <class Result, class... Arguments> struct decay<Result(Arguments..., ...)> {
    using type = Result (*)(Arguments..., ...);
};
template <class T> using decay_t = typename decay<T>::type;

template <class T, class... Choices> inline constexpr bool __is_one_of = (__is_same(const T, const Choices) || ...);
template <class T>
inline constexpr bool is_integral_v = __is_one_of<T, int, unsigned, long, unsigned long, short, unsigned short, char,
    signed char, unsigned char, bool, long long, unsigned long long, wchar_t, char16_t, char32_t>;
template <class T> inline constexpr bool is_floating_point_v = __is_one_of<T, float, double, long double>;
template <class T> inline constexpr bool is_arithmetic_v = is_integral_v<T> || is_floating_point_v<T>;

template <class T> inline constexpr bool is_pointer_v = false;
template <class T> inline constexpr bool is_pointer_v<T*> = true;
template <class T> inline constexpr bool is_pointer_v<T* const> = true;
template <class T> inline constexpr bool is_array_v = !__is_same(T, remove_extent_t<T>);

template <class T> T&& declval();
template <class T> constexpr remove_reference_t<T>&& move(T&& value) { return static_cast<remove_reference_t<T>&&>(value); }
template <class T> constexpr T&& forward(remove_reference_t<T>& value) { return static_cast<T&&>(value); }
template <class T> constexpr T&& forward(remove_reference_t<T>&& value) { return static_cast<T&&>(value); }
template <class T> constexpr T* addressof(T& value) { return __builtin_addressof(value); }

template <class... Types> struct common_type {};
template <class T> struct common_type<T> { using type = decay_t<T>; };
template <class T, class U> struct common_type<T, U> {
    using type = decay_t<decltype(true ? declval<T>() : declval<U>())>;
};
template <class T, class U, class Third, class... Rest>
struct common_type<T, U, Third, Rest...> : common_type<typename common_type<T, U>::type, Third, Rest...> {};
template <class... Types> using common_type_t = typename common_type<Types...>::type;
}
