#pragma once
#include <bits/core_traits.h>

namespace std {
template <class T> class reference_wrapper {
    T* target;

public:
    using type = T;
    constexpr reference_wrapper(T& value) : target(__builtin_addressof(value)) {}
    constexpr operator T&() const { return *target; }
    constexpr T& get() const { return *target; }
    template <class... Arguments> decltype(auto) operator()(Arguments&&... arguments) const
    {
        return (*target)(std::forward<Arguments>(arguments)...);
    }
};
template <class T> constexpr reference_wrapper<T> ref(T& value) { return reference_wrapper<T>(value); }
template <class T> constexpr reference_wrapper<const T> cref(const T& value) { return reference_wrapper<const T>(value); }

// What make_pair and make_tuple store for an argument.
template <class T> struct __unwrap_reference { using type = T; };
template <class T> struct __unwrap_reference<reference_wrapper<T>> { using type = T&; };
template <class T> using __stored = typename __unwrap_reference<decay_t<T>>::type;

// The object that a member pointer applies to: given directly, by std::ref, or by any kind of pointer.
template <class Class, class T> constexpr decltype(auto) __object_of(T&& holder)
{
    if constexpr (__is_base_of(Class, __plain<T>)) return std::forward<T>(holder);
    else if constexpr (!__is_same(__stored<T>, decay_t<T>)) return holder.get();
    else return *holder;
}

template <class Function, class... Arguments>
constexpr auto invoke(Function&& function, Arguments&&... arguments)
    -> decltype(std::forward<Function>(function)(std::forward<Arguments>(arguments)...))
{
    return std::forward<Function>(function)(std::forward<Arguments>(arguments)...);
}
template <class Member, class Class, class Holder, class... Arguments>
constexpr decltype(auto) invoke(Member Class::*member, Holder&& holder, Arguments&&... arguments)
{
    if constexpr (__is_function(Member)) {
        return (std::__object_of<Class>(holder).*member)(std::forward<Arguments>(arguments)...);
    } else {
        return (std::__object_of<Class>(holder).*member);
    }
}

template <class Void, class Function, class... Arguments> struct __invocation {
    static constexpr bool isValid = false;
};
template <class Function, class... Arguments>
struct __invocation<void_t<decltype(std::invoke(declval<Function>(), declval<Arguments>()...))>, Function, Arguments...> {
    static constexpr bool isValid = true;
    using type = decltype(std::invoke(declval<Function>(), declval<Arguments>()...));
};
template <class Function, class... Arguments> struct invoke_result : __invocation<void, Function, Arguments...> {};
template <class Function, class... Arguments>
using invoke_result_t = typename __invocation<void, Function, Arguments...>::type;
template <class Function, class... Arguments>
inline constexpr bool is_invocable_v = __invocation<void, Function, Arguments...>::isValid;
template <class Function, class... Arguments> struct is_invocable : bool_constant<is_invocable_v<Function, Arguments...>> {};

template <class Result, class Function, class... Arguments> constexpr bool __is_invocable_as()
{
    if constexpr (!is_invocable_v<Function, Arguments...>) return false;
    else return __is_same(Result, void) || __is_convertible(invoke_result_t<Function, Arguments...>, Result);
}
template <class Result, class Function, class... Arguments>
inline constexpr bool is_invocable_r_v = __is_invocable_as<Result, Function, Arguments...>();
template <class Result, class Function, class... Arguments>
struct is_invocable_r : bool_constant<is_invocable_r_v<Result, Function, Arguments...>> {};

template <class Signature> struct result_of;
template <class Function, class... Arguments>
struct result_of<Function(Arguments...)> : __invocation<void, Function, Arguments...> {};
template <class Signature> using result_of_t = typename result_of<Signature>::type;
}
