// The algorithms that the containers need. <algorithm> adds the others.
#pragma once
#include <bits/core_traits.h>
#include <initializer_list>

// The members that follow from == and <.
#define __BELAY_OTHER_COMPARISONS(Type)                                             \
    constexpr bool operator!=(const Type& other) const { return !(*this == other); } \
    constexpr bool operator>(const Type& other) const { return other < *this; }      \
    constexpr bool operator<=(const Type& other) const { return !(other < *this); }  \
    constexpr bool operator>=(const Type& other) const { return !(*this < other); }

namespace std {
template <class T> constexpr void swap(T& left, T& right)
{
    if constexpr (is_array_v<T>) {
        for (size_t index = 0; index < sizeof(T) / sizeof(left[0]); ++index) std::swap(left[index], right[index]);
    } else {
        T held = std::move(left);
        left = std::move(right);
        right = std::move(held);
    }
}

template <class T> constexpr const T& min(const T& left, const T& right) { return right < left ? right : left; }
template <class T> constexpr const T& max(const T& left, const T& right) { return left < right ? right : left; }
template <class T, class Less> constexpr const T& min(const T& left, const T& right, Less less) { return less(right, left) ? right : left; }
template <class T, class Less> constexpr const T& max(const T& left, const T& right, Less less) { return less(left, right) ? right : left; }
template <class T> constexpr T min(initializer_list<T> values)
{
    const T* best = values.begin();
    for (const T& value : values) if (value < *best) best = &value;
    return *best;
}
template <class T> constexpr T max(initializer_list<T> values)
{
    const T* best = values.begin();
    for (const T& value : values) if (*best < value) best = &value;
    return *best;
}

template <class In, class Out> constexpr Out copy(In first, In last, Out out)
{
    for (; first != last; ++first, ++out) *out = *first;
    return out;
}
template <class In, class Out> constexpr Out move(In first, In last, Out out)
{
    for (; first != last; ++first, ++out) *out = std::move(*first);
    return out;
}
template <class In, class Out> constexpr Out move_backward(In first, In last, Out out)
{
    while (first != last) *--out = std::move(*--last);
    return out;
}
template <class Out, class T> constexpr void fill(Out first, Out last, const T& value)
{
    for (; first != last; ++first) *first = value;
}
template <class Out, class Count, class T> constexpr Out fill_n(Out out, Count count, const T& value)
{
    for (; count > 0; --count, ++out) *out = value;
    return out;
}
template <class It> constexpr void reverse(It first, It last)
{
    for (; first != last && first != --last; ++first) std::swap(*first, *last);
}
template <class It> constexpr It rotate(It first, It middle, It last)
{
    std::reverse(first, middle);
    std::reverse(middle, last);
    std::reverse(first, last);
    for (; middle != last; ++middle) ++first;
    return first;
}
template <class It, class T> constexpr It find(It first, It last, const T& value)
{
    while (first != last && !(*first == value)) ++first;
    return first;
}
template <class Left, class Right> constexpr bool equal(Left first, Left last, Right other)
{
    for (; first != last; ++first, ++other) if (!(*first == *other)) return false;
    return true;
}
template <class Left, class Right> constexpr bool lexicographical_compare(Left first, Left last, Right other, Right otherLast)
{
    for (; first != last && other != otherLast; ++first, ++other) {
        if (*first < *other) return true;
        if (*other < *first) return false;
    }
    return other != otherLast;
}

// Not standard, but programs written for libstdc++ call it.
template <class T> constexpr T __gcd(T left, T right) { return right == 0 ? left : std::__gcd<T>(right, left % right); }

template <class T = void> struct less {
    constexpr bool operator()(const T& left, const T& right) const { return left < right; }
};
template <class T = void> struct greater {
    constexpr bool operator()(const T& left, const T& right) const { return left > right; }
};
template <class T = void> struct equal_to {
    constexpr bool operator()(const T& left, const T& right) const { return left == right; }
};
template <> struct less<void> {
    template <class T, class U> constexpr bool operator()(const T& left, const U& right) const { return left < right; }
};
template <> struct greater<void> {
    template <class T, class U> constexpr bool operator()(const T& left, const U& right) const { return left > right; }
};
template <> struct equal_to<void> {
    template <class T, class U> constexpr bool operator()(const T& left, const U& right) const { return left == right; }
};

// Serves integers, enums, floats and pointers.
template <class T> struct hash {
    size_t operator()(const T& value) const { return (size_t)value; }
};

// The containers accept an allocator, and do not use it.
template <class T> struct allocator {
    using value_type = T;
    T* allocate(size_t count) { return (T*)__belay_new(count * sizeof(T)); }
    void deallocate(T* items, size_t) { __belay_delete(items); }
};
}
