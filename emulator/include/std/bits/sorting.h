// Heaps and sorts. They leave equal items in the same order as libstdc++ does, since golden outputs can depend on it.
#pragma once
#include <bits/iterators.h>

namespace std {
template <class It, class T, class Less> void __raise(It first, ptrdiff_t hole, ptrdiff_t top, T& value, Less& less)
{
    for (; hole > top && less(first[(hole - 1) / 2], value); hole = (hole - 1) / 2) first[hole] = std::move(first[(hole - 1) / 2]);
    first[hole] = std::move(value);
}
// Sinks the hole at `top` to a leaf, then raises the value from there.
template <class It, class T, class Less> void __refill(It first, ptrdiff_t top, ptrdiff_t size, T value, Less& less)
{
    ptrdiff_t hole = top;
    for (ptrdiff_t child; (child = 2 * hole + 1) < size; hole = child) {
        if (child + 1 < size && !less(first[child + 1], first[child])) ++child;
        first[hole] = std::move(first[child]);
    }
    std::__raise(first, hole, top, value, less);
}
template <class It, class Less> void __swap_with_top(It first, It last, It other, Less& less)
{
    __value_of<It> value = std::move(*other);
    *other = std::move(*first);
    std::__refill(first, 0, last - first, std::move(value), less);
}
template <class It, class Less = less<>> void push_heap(It first, It last, Less less = Less())
{
    __value_of<It> value = std::move(*--last);
    std::__raise(first, last - first, 0, value, less);
}
template <class It, class Less = less<>> void pop_heap(It first, It last, Less less = Less())
{
    if (--last != first) std::__swap_with_top(first, last, last, less);
}
template <class It, class Less = less<>> void make_heap(It first, It last, Less less = Less())
{
    for (ptrdiff_t top = (last - first) / 2 - 1; top >= 0; --top) std::__refill(first, top, last - first, std::move(first[top]), less);
}
template <class It, class Less = less<>> void sort_heap(It first, It last, Less less = Less())
{
    for (; first != last; --last) std::pop_heap(first, last, less);
}
template <class It, class Less = less<>> void partial_sort(It first, It middle, It last, Less less = Less())
{
    std::make_heap(first, middle, less);
    for (It at = middle; first != middle && at != last; ++at) if (less(*at, *first)) std::__swap_with_top(first, middle, at, less);
    std::sort_heap(first, middle, less);
}

template <class It, class Less> void __insertion_sort(It first, It last, Less& less)
{
    for (It at = first; at != last; ++at) {
        __value_of<It> value = std::move(*at);
        It hole = at;
        for (; hole != first && less(value, hole[-1]); --hole) *hole = std::move(hole[-1]);
        *hole = std::move(value);
    }
}
// Splits the range around the median of three of its items.
template <class It, class Less> It __split(It first, It last, Less& less)
{
    It low = first + 1, middle = first + (last - first) / 2, high = last - 1;
    if (less(*low, *middle)) std::swap(*first, *(less(*middle, *high) ? middle : less(*low, *high) ? high : low));
    else std::swap(*first, *(less(*low, *high) ? low : less(*middle, *high) ? high : middle));
    for (;; std::swap(*low++, *last)) {
        while (less(*low, *first)) ++low;
        while (less(*first, *--last)) {}
        if (!(low < last)) return low;
    }
}
template <class It, class Less> void __quick_sort(It first, It last, int depthLeft, Less& less)
{
    while (last - first > 16) {
        if (depthLeft-- == 0) return std::partial_sort(first, last, last, less);
        It cut = std::__split(first, last, less);
        std::__quick_sort(cut, last, depthLeft, less);
        last = cut;
    }
}
template <class It, class Less = less<>> void sort(It first, It last, Less less = Less())
{
    if (first == last) return;
    std::__quick_sort(std::__bare(first), std::__bare(last), 2 * (63 - __builtin_clzl(last - first)), less);
    std::__insertion_sort(std::__bare(first), std::__bare(last), less);
}
template <class It, class Less = less<>> void nth_element(It first, It nth, It last, Less less = Less())
{
    if (nth == last) return;
    while (last - first > 3) {
        It cut = std::__split(first, last, less);
        (cut <= nth ? first : last) = cut;
    }
    std::__insertion_sort(first, last, less);
}

template <class It, class Less = less<>> void inplace_merge(It first, It middle, It last, Less less = Less())
{
    using T = __value_of<It>;
    T *held = (T*)__belay_new(std::distance(first, middle) * sizeof(T)), *heldEnd = held;
    for (It at = first; at != middle; ++at) ::new (heldEnd++) T(std::move(*at));
    for (T* at = held; at != heldEnd; ++first) {
        if (middle != last && less(*middle, *at)) *first = std::move(*middle++);
        else *first = std::move(*at), (at++)->~T();
    }
    __belay_delete(held);
}
template <class It, class Less = less<>> void stable_sort(It first, It last, Less less = Less())
{
    ptrdiff_t size = std::distance(first, last);
    if (size < 2) return;
    It middle = std::next(first, size / 2);
    std::stable_sort(first, middle, less);
    std::stable_sort(middle, last, less);
    std::inplace_merge(std::__bare(first), std::__bare(middle), std::__bare(last), less);
}
}
