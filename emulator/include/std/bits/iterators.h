#pragma once
#include <bits/basic_algorithms.h>

// The members of a random access iterator that follow from *, +=, == and <.
#define __BELAY_ITERATOR_STEPS(Type)                                                     \
    constexpr Type operator++(int) { Type old = *this; ++*this; return old; }            \
    constexpr Type operator--(int) { Type old = *this; --*this; return old; }            \
    constexpr Type& operator-=(ptrdiff_t steps) { return *this += -steps; }              \
    constexpr Type operator+(ptrdiff_t steps) const { Type moved = *this; return moved += steps; } \
    constexpr Type operator-(ptrdiff_t steps) const { return *this + -steps; }           \
    constexpr reference operator[](ptrdiff_t steps) const { return *(*this + steps); }

// The members of a container that follow from begin() and end().
#define __BELAY_OTHER_ENDS                                                                    \
    using reverse_iterator = std::reverse_iterator<iterator>;                                 \
    using const_reverse_iterator = std::reverse_iterator<const_iterator>;                     \
    constexpr const_iterator cbegin() const { return begin(); }                               \
    constexpr const_iterator cend() const { return end(); }                                   \
    constexpr reverse_iterator rbegin() { return reverse_iterator(end()); }                   \
    constexpr reverse_iterator rend() { return reverse_iterator(begin()); }                   \
    constexpr const_reverse_iterator rbegin() const { return const_reverse_iterator(end()); } \
    constexpr const_reverse_iterator rend() const { return const_reverse_iterator(begin()); } \
    constexpr const_reverse_iterator crbegin() const { return rbegin(); }                     \
    constexpr const_reverse_iterator crend() const { return rend(); }

#define __BELAY_ELEMENT_TYPES(Element)         \
    using value_type = Element;                \
    using size_type = size_t;                  \
    using difference_type = ptrdiff_t;         \
    using reference = value_type&;             \
    using const_reference = const value_type&; \
    using pointer = value_type*;               \
    using const_pointer = const value_type*;

#define __BELAY_COMPARE_ELEMENTS(Type)                                                                              \
    constexpr bool operator==(const Type& other) const { return size() == other.size() && std::equal(begin(), end(), other.begin()); } \
    constexpr bool operator<(const Type& other) const { return std::lexicographical_compare(begin(), end(), other.begin(), other.end()); } \
    __BELAY_OTHER_COMPARISONS(Type)

namespace std {
struct input_iterator_tag {};
struct output_iterator_tag {};
struct forward_iterator_tag : input_iterator_tag {};
struct bidirectional_iterator_tag : forward_iterator_tag {};
struct random_access_iterator_tag : bidirectional_iterator_tag {};

template <class Category, class T, class Difference = ptrdiff_t, class Pointer = T*, class Reference = T&> struct iterator {
    using iterator_category = Category;
    using value_type = T;
    using difference_type = Difference;
    using pointer = Pointer;
    using reference = Reference;
};
template <class It> struct iterator_traits
    : iterator<typename It::iterator_category, typename It::value_type, typename It::difference_type, typename It::pointer, typename It::reference> {};
template <class T> struct iterator_traits<T*> : iterator<random_access_iterator_tag, remove_cv_t<T>, ptrdiff_t, T*, T&> {};

template <class It> using __reference_of = decltype(*declval<It&>());
template <class It> using __value_of = __plain<__reference_of<It>>;
template <class It, class = void> inline constexpr bool __can_jump = false;
template <class It> inline constexpr bool __can_jump<It, void_t<decltype(declval<It>() - declval<It>())>> = true;

// A class and not a bare pointer, so that `--v.end()` and an unqualified `sort(v.begin(), v.end())` compile.
template <class T> struct __pointer_iterator {
    using iterator_category = random_access_iterator_tag;
    using value_type = remove_cv_t<T>;
    using difference_type = ptrdiff_t;
    using pointer = T*;
    using reference = T&;
    T* at;

    constexpr __pointer_iterator() : at(nullptr) {}
    constexpr explicit __pointer_iterator(T* item) : at(item) {}
    template <class U, class = enable_if_t<__is_same(const U, T)>>
    constexpr __pointer_iterator(const __pointer_iterator<U>& other) : at(other.at) {}
    constexpr T* base() const { return at; }
    constexpr T& operator*() const { return *at; }
    constexpr T* operator->() const { return at; }
    constexpr __pointer_iterator& operator++() { ++at; return *this; }
    constexpr __pointer_iterator& operator--() { --at; return *this; }
    constexpr __pointer_iterator& operator+=(ptrdiff_t steps) { at += steps; return *this; }
    __BELAY_ITERATOR_STEPS(__pointer_iterator)
    template <class U> constexpr ptrdiff_t operator-(const __pointer_iterator<U>& other) const { return at - other.at; }
    template <class U> constexpr bool operator==(const __pointer_iterator<U>& other) const { return at == other.at; }
    template <class U> constexpr bool operator!=(const __pointer_iterator<U>& other) const { return at != other.at; }
    template <class U> constexpr bool operator<(const __pointer_iterator<U>& other) const { return at < other.at; }
    template <class U> constexpr bool operator>(const __pointer_iterator<U>& other) const { return at > other.at; }
    template <class U> constexpr bool operator<=(const __pointer_iterator<U>& other) const { return at <= other.at; }
    template <class U> constexpr bool operator>=(const __pointer_iterator<U>& other) const { return at >= other.at; }
};
template <class T> constexpr __pointer_iterator<T> operator+(ptrdiff_t steps, __pointer_iterator<T> from) { return from += steps; }

// Long loops run faster on the pointer inside an iterator.
template <class It> constexpr It __bare(It it) { return it; }
template <class T> constexpr T* __bare(__pointer_iterator<T> it) { return it.at; }

template <class It> class reverse_iterator {
    It after;

public:
    using iterator_category = typename iterator_traits<It>::iterator_category;
    using value_type = typename iterator_traits<It>::value_type;
    using difference_type = ptrdiff_t;
    using pointer = typename iterator_traits<It>::pointer;
    using reference = typename iterator_traits<It>::reference;

    constexpr reverse_iterator() : after() {}
    constexpr explicit reverse_iterator(It base) : after(base) {}
    template <class Other> constexpr reverse_iterator(const reverse_iterator<Other>& other) : after(other.base()) {}
    constexpr It base() const { return after; }
    constexpr reference operator*() const { It at = after; return *--at; }
    constexpr pointer operator->() const { return __builtin_addressof(**this); }
    constexpr reverse_iterator& operator++() { --after; return *this; }
    constexpr reverse_iterator& operator--() { ++after; return *this; }
    constexpr reverse_iterator& operator+=(ptrdiff_t steps) { after -= steps; return *this; }
    __BELAY_ITERATOR_STEPS(reverse_iterator)
    template <class Other> constexpr auto operator-(const reverse_iterator<Other>& other) const -> decltype(other.base() - after) { return other.base() - after; }
    constexpr bool operator==(const reverse_iterator& other) const { return after == other.after; }
    constexpr bool operator<(const reverse_iterator& other) const { return other.after < after; }
    __BELAY_OTHER_COMPARISONS(reverse_iterator)
};

template <class It> constexpr ptrdiff_t distance(It first, It last)
{
    if constexpr (__can_jump<It>) {
        return last - first;
    } else {
        ptrdiff_t count = 0;
        for (; first != last; ++first) ++count;
        return count;
    }
}
template <class It> constexpr void advance(It& it, ptrdiff_t steps)
{
    if constexpr (__can_jump<It>) {
        it += steps;
    } else {
        for (; steps > 0; --steps) ++it;
        if constexpr (__is_base_of(bidirectional_iterator_tag, typename It::iterator_category)) {
            for (; steps < 0; ++steps) --it;
        }
    }
}
template <class It> constexpr It next(It it, ptrdiff_t steps = 1) { std::advance(it, steps); return it; }
template <class It> constexpr It prev(It it, ptrdiff_t steps = 1) { std::advance(it, -steps); return it; }

template <class Range> constexpr auto begin(Range& range) -> decltype(range.begin()) { return range.begin(); }
template <class Range> constexpr auto end(Range& range) -> decltype(range.end()) { return range.end(); }
template <class Range> constexpr auto begin(const Range& range) -> decltype(range.begin()) { return range.begin(); }
template <class Range> constexpr auto end(const Range& range) -> decltype(range.end()) { return range.end(); }
template <class Range> constexpr auto size(const Range& range) -> decltype(range.size()) { return range.size(); }
template <class Range> constexpr auto empty(const Range& range) -> decltype(range.empty()) { return range.empty(); }
template <class Range> constexpr auto data(Range& range) -> decltype(range.data()) { return range.data(); }
template <class T, size_t Count> constexpr T* begin(T (&items)[Count]) { return items; }
template <class T, size_t Count> constexpr T* end(T (&items)[Count]) { return items + Count; }
template <class T, size_t Count> constexpr size_t size(const T (&)[Count]) { return Count; }
template <class T, size_t Count> constexpr T* data(T (&items)[Count]) { return items; }
template <class Range> constexpr auto cbegin(const Range& range) { return std::begin(range); }
template <class Range> constexpr auto cend(const Range& range) { return std::end(range); }
template <class Range> constexpr auto rbegin(Range& range) { return reverse_iterator<decltype(std::end(range))>(std::end(range)); }
template <class Range> constexpr auto rend(Range& range) { return reverse_iterator<decltype(std::end(range))>(std::begin(range)); }

// The members of an output iterator, apart from the assignment that does its work.
#define __BELAY_OUTPUT_STEPS(Type)       \
    Type& operator*() { return *this; }  \
    Type& operator++() { return *this; } \
    Type& operator++(int) { return *this; }

template <class Container> struct back_insert_iterator {
    Container* container;
    void operator=(typename Container::value_type value) { container->push_back(std::move(value)); }
    __BELAY_OUTPUT_STEPS(back_insert_iterator)
};
template <class Container> struct insert_iterator {
    Container* container;
    typename Container::iterator place;
    void operator=(typename Container::value_type value) { ++(place = container->insert(place, std::move(value))); }
    __BELAY_OUTPUT_STEPS(insert_iterator)
};
template <class Container> back_insert_iterator<Container> back_inserter(Container& container) { return {&container}; }
template <class Container> insert_iterator<Container> inserter(Container& container, typename Container::iterator place) { return {&container, place}; }

template <class It> struct move_iterator : iterator<input_iterator_tag, __value_of<It>> {
    It at;
    explicit move_iterator(It base) : at(base) {}
    It base() const { return at; }
    auto&& operator*() const { return std::move(*at); }
    move_iterator& operator++() { ++at; return *this; }
    bool operator==(const move_iterator& other) const { return at == other.at; }
    bool operator!=(const move_iterator& other) const { return at != other.at; }
};
template <class It> move_iterator<It> make_move_iterator(It it) { return move_iterator<It>(it); }
}
