// A ring of nodes around one sentinel, which gives lists, maps and sets their iterators.
#pragma once
#include <bits/errors.h>
#include <bits/iterators.h>

namespace std {
struct __link {
    __link *previous = this, *next = this;

    void linkBefore(__link* place) { previous = place->previous, next = place, previous->next = next->previous = this; }
    void unlink() { previous->next = next, next->previous = previous; }
    // Exchanges the rings of two sentinels.
    void swapRings(__link& other)
    {
        __link held;
        held.linkBefore(this), unlink();
        linkBefore(&other), other.unlink();
        other.linkBefore(&held), held.unlink();
    }
};

template <class Node, class T> struct __link_iterator : iterator<bidirectional_iterator_tag, remove_cv_t<T>, ptrdiff_t, T*, T&> {
    __link* at;

    __link_iterator() : at(nullptr) {}
    explicit __link_iterator(const __link* link) : at(const_cast<__link*>(link)) {}
    template <class U, class = enable_if_t<__is_same(const U, T)>> __link_iterator(const __link_iterator<Node, U>& other) : at(other.at) {}
    T& operator*() const { return static_cast<Node*>(at)->value; }
    T* operator->() const { return __builtin_addressof(**this); }
    __link_iterator& operator++() { at = at->next; return *this; }
    __link_iterator& operator--() { at = at->previous; return *this; }
    __link_iterator operator++(int) { return __link_iterator((at = at->next)->previous); }
    __link_iterator operator--(int) { return __link_iterator((at = at->previous)->next); }
    template <class U> bool operator==(const __link_iterator<Node, U>& other) const { return at == other.at; }
    template <class U> bool operator!=(const __link_iterator<Node, U>& other) const { return at != other.at; }
};
}
