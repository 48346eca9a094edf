// What all maps and sets are made of: a treap for searching, whose nodes also form a ring in their order.
#pragma once
#include <bits/linked_nodes.h>
#include <cstdint>
#include <tuple>

namespace std {
struct __branch : __link {
    __branch *parent = nullptr, *child[2] = {nullptr, nullptr};
    unsigned priority = 0;

    __branch*& slotInParent() { return parent->child[parent->child[1] == this]; }
    void rise()
    {
        __branch* above = parent;
        int side = above->child[1] == this;
        above->slotInParent() = this, parent = above->parent;
        if ((above->child[side] = child[!side])) child[!side]->parent = above;
        child[!side] = above, above->parent = this;
    }
    // `place` may be the sentinel, whose left child is the root.
    void attachBefore(__branch* place)
    {
        parent = place->child[0] ? static_cast<__branch*>(place->previous) : place;
        parent->child[parent != place] = this;
        linkBefore(place);
        while (parent->parent && parent->priority < priority) rise();
    }
    void detach()
    {
        while (child[0] || child[1]) child[!child[0] || (child[1] && child[1]->priority > child[0]->priority)]->rise();
        slotInParent() = nullptr;
        unlink();
    }
};

// The unordered containers are kept in the order of their hashes.
template <class Hash, class Same> struct __by_hash {
    Hash hash;
    Same same;
    template <class Key> bool operator()(const Key& left, const Key& right) { return hash(left) < hash(right); }
};
template <class Order> inline constexpr bool __is_by_hash = false;
template <class Hash, class Same> inline constexpr bool __is_by_hash<__by_hash<Hash, Same>> = true;

template <class Key, class Value, class Order, bool IsUnique> class __tree {
    struct Node : __branch {
        Value value;
        template <class... Arguments> Node(Arguments&&... arguments) : value(std::forward<Arguments>(arguments)...) {}
    };
    __branch sentinel;
    size_t total = 0;
    unsigned seed = 1;
    mutable Order order;

public:
    __BELAY_ELEMENT_TYPES(Value)
    using key_type = Key;
    using const_iterator = __link_iterator<Node, const Value>;
    using iterator = conditional_t<__is_same(Key, Value), const_iterator, __link_iterator<Node, Value>>;
    using Inserted = conditional_t<IsUnique, pair<iterator, bool>, iterator>;

    __tree() : order() {}
    explicit __tree(const Order& less) : order(less) {}
    explicit __tree(size_t) : order() {}
    __tree(initializer_list<Value> values) : order() { insert(values); }
    template <class It, class = __reference_of<It>> __tree(It first, It last) : order() { insert(first, last); }
    __tree(const __tree& other) : order(other.order) { insert(other.begin(), other.end()); }
    __tree(__tree&& other) : order(other.order) { swap(other); }
    ~__tree() { clear(); }
    __tree& operator=(const __tree& other) { __tree(other).swap(*this); return *this; }
    __tree& operator=(__tree&& other) { __tree(std::move(other)).swap(*this); return *this; }
    void swap(__tree& other)
    {
        sentinel.swapRings(other.sentinel);
        std::swap(sentinel.child[0], other.sentinel.child[0]);
        std::swap(total, other.total);
        if constexpr (__is_assignable(Order&, Order)) std::swap(order, other.order);
        if (total != 0) sentinel.child[0]->parent = &sentinel;
        if (other.total != 0) other.sentinel.child[0]->parent = &other.sentinel;
    }

    size_t size() const { return total; }
    bool empty() const { return total == 0; }
    // There are no buckets to make room in.
    void reserve(size_t) {}
    void rehash(size_t) {}
    iterator begin() { return iterator(sentinel.next); }
    iterator end() { return iterator(&sentinel); }
    const_iterator begin() const { return const_iterator(sentinel.next); }
    const_iterator end() const { return const_iterator(&sentinel); }
    __BELAY_OTHER_ENDS
    bool operator==(const __tree& other) const
    {
        if (total != other.total) return false;
        for (const Value& value : *this) {
            pair<const_iterator, const_iterator> range = other.equal_range(keyOf(value));
            if (std::find(range.first, range.second, value) == range.second) return false;
        }
        return true;
    }
    bool operator<(const __tree& other) const { return std::lexicographical_compare(begin(), end(), other.begin(), other.end()); }
    __BELAY_OTHER_COMPARISONS(__tree)

    iterator find(const Key& key) { return iterator(locate(key)); }
    const_iterator find(const Key& key) const { return const_iterator(locate(key)); }
    size_t count(const Key& key) const { return std::distance(find(key), const_iterator(pastEqual(locate(key), key))); }
    iterator lower_bound(const Key& key) { return iterator(bound(key, false)); }
    const_iterator lower_bound(const Key& key) const { return const_iterator(bound(key, false)); }
    iterator upper_bound(const Key& key) { return iterator(bound(key, true)); }
    const_iterator upper_bound(const Key& key) const { return const_iterator(bound(key, true)); }
    pair<iterator, iterator> equal_range(const Key& key)
    {
        const __link* first = __is_by_hash<Order> ? locate(key) : bound(key, false);
        return pair<iterator, iterator>(iterator(first), iterator(pastEqual(first, key)));
    }
    pair<const_iterator, const_iterator> equal_range(const Key& key) const { return const_cast<__tree*>(this)->equal_range(key); }

    template <class... Arguments> Inserted emplace(Arguments&&... arguments)
    {
        Node* node = new Node(std::forward<Arguments>(arguments)...);
        const Key& key = keyOf(node->value);
        const __link* same = locate(key);
        if constexpr (IsUnique) if (same != &sentinel) return delete node, Inserted(iterator(same), false);
        node->priority = seed = seed * 1664525U + 1013904223U;
        node->attachBefore((__branch*)(same == &sentinel ? bound(key, true) : pastEqual(same, key)));
        ++total;
        if constexpr (IsUnique) return Inserted(iterator(node), true);
        else return iterator(node);
    }
    template <class... Arguments> iterator emplace_hint(const_iterator, Arguments&&... arguments)
    {
        if constexpr (IsUnique) return emplace(std::forward<Arguments>(arguments)...).first;
        else return emplace(std::forward<Arguments>(arguments)...);
    }
    Inserted insert(const Value& value) { return emplace(value); }
    Inserted insert(Value&& value) { return emplace(std::move(value)); }
    iterator insert(const_iterator hint, Value value) { return emplace_hint(hint, std::move(value)); }
    void insert(initializer_list<Value> values) { insert(values.begin(), values.end()); }
    template <class It, class = __reference_of<It>> void insert(It first, It last) { for (; first != last; ++first) emplace(*first); }

    iterator erase(const_iterator place) { return erase(place, std::next(place)); }
    iterator erase(const_iterator first, const_iterator last)
    {
        for (; first != last; --total) {
            Node* node = static_cast<Node*>((first++).at);
            node->detach();
            delete node;
        }
        return iterator(last.at);
    }
    size_t erase(const Key& key)
    {
        size_t before = total;
        pair<iterator, iterator> range = equal_range(key);
        erase(range.first, range.second);
        return before - total;
    }
    void clear() { erase(begin(), end()); }
    size_t max_size() const { return size_t(-1) / 2 / sizeof(Node); }
    Order key_comp() const { return order; }
    void merge(__tree& other)
    {
        for (iterator at = other.begin(); at != other.end();) {
            if (IsUnique && count(keyOf(*at))) ++at;
            else emplace(std::move(*at)), at = other.erase(at);
        }
    }

private:
    static const Key& keyOf(const Value& value)
    {
        if constexpr (__is_same(Key, Value)) return value;
        else return value.first;
    }
    static const Key& keyAt(const __link* link) { return keyOf(static_cast<const Node*>(link)->value); }
    // For a link that is not before the key.
    bool holds(const __link* link, const Key& key) const
    {
        if constexpr (__is_by_hash<Order>) return order.same(keyAt(link), key);
        else return !order(key, keyAt(link));
    }
    const __link* bound(const Key& key, bool isUpper) const
    {
        const __branch* found = &sentinel;
        for (const __branch* at = sentinel.child[0]; at;) {
            if (isUpper ? order(key, keyAt(at)) : !order(keyAt(at), key)) found = at, at = at->child[0];
            else at = at->child[1];
        }
        return found;
    }
    const __link* locate(const Key& key) const
    {
        for (const __link* at = bound(key, false); at != &sentinel && !order(key, keyAt(at)); at = at->next) if (holds(at, key)) return at;
        return &sentinel;
    }
    const __link* pastEqual(const __link* at, const Key& key) const
    {
        while (at != &sentinel && holds(at, key)) at = at->next;
        return at;
    }
};

template <class Key, class T, class Order> struct __map : __tree<Key, pair<const Key, T>, Order, true> {
    using Tree = __tree<Key, pair<const Key, T>, Order, true>;
    using mapped_type = T;
    using Tree::Tree;

    T& operator[](const Key& key) { return try_emplace(key).first->second; }
    T& at(const Key& key)
    {
        auto found = this->find(key);
        if (found == this->end()) throw out_of_range("map::at");
        return found->second;
    }
    const T& at(const Key& key) const { return const_cast<__map*>(this)->at(key); }
    template <class... Arguments> typename Tree::Inserted try_emplace(const Key& key, Arguments&&... arguments)
    {
        auto found = this->find(key);
        if (found != this->end()) return typename Tree::Inserted(found, false);
        return this->emplace(piecewise_construct, std::tie(key), std::forward_as_tuple(std::forward<Arguments>(arguments)...));
    }
    typename Tree::Inserted insert_or_assign(const Key& key, T value)
    {
        typename Tree::Inserted result = try_emplace(key, std::move(value));
        if (!result.second) result.first->second = std::move(value);
        return result;
    }
};
}

// Names one kind of map or set.
#define __BELAY_CONTAINER(Name, ...)                                      \
    struct Name : __VA_ARGS__ {                                           \
        using Base = __VA_ARGS__;                                         \
        using Base::Base;                                                 \
        Name() {}                                                         \
        Name(initializer_list<typename Base::value_type> values) : Base(values) {} \
    };
