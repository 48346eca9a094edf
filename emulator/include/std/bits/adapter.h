#pragma once
#include <deque>

namespace std {
// What stacks and queues share.
template <class T, class Container> class __adapter {
protected:
    Container c;

public:
    __BELAY_ELEMENT_TYPES(T)
    using container_type = Container;

    __adapter() {}
    explicit __adapter(Container items) : c(std::move(items)) {}
    size_t size() const { return c.size(); }
    bool empty() const { return c.empty(); }
    void push(T value) { c.push_back(std::move(value)); }
    template <class... Arguments> T& emplace(Arguments&&... arguments) { return c.emplace_back(std::forward<Arguments>(arguments)...); }
    void swap(__adapter& other) { c.swap(other.c); }
};
}
