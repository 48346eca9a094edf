// <stdexcept> without <string>, which the containers can do without.
#pragma once
#include <new>

namespace std {
class string;

// A run that ends on an uncaught exception reads the text from the first pointer field.
class __error_with_text : public exception {
    char* text;

    static char* duplicate(const char* from)
    {
        size_t sizeBytes = __builtin_strlen(from) + 1;
        return (char*)__builtin_memcpy(__belay_new(sizeBytes), from, sizeBytes);
    }

public:
    explicit __error_with_text(const char* what) : text(duplicate(what)) {}
    explicit __error_with_text(const string& what);
    __error_with_text(const __error_with_text& other) : text(duplicate(other.text)) {}
    __error_with_text& operator=(const __error_with_text& other)
    {
        char* old = text;
        text = duplicate(other.text);
        __belay_delete(old);
        return *this;
    }
    ~__error_with_text() override { __belay_delete(text); }
    const char* what() const noexcept override { return text; }
};

#define __BELAY_ERROR(Name, Base)                          \
    struct Name : Base {                                   \
        explicit Name(const char* what) : Base(what) {}    \
        explicit Name(const string& what) : Base(what) {}  \
    };
__BELAY_ERROR(logic_error, __error_with_text)
__BELAY_ERROR(invalid_argument, logic_error)
__BELAY_ERROR(domain_error, logic_error)
__BELAY_ERROR(length_error, logic_error)
__BELAY_ERROR(out_of_range, logic_error)
__BELAY_ERROR(runtime_error, __error_with_text)
__BELAY_ERROR(range_error, runtime_error)
__BELAY_ERROR(overflow_error, runtime_error)
__BELAY_ERROR(underflow_error, runtime_error)
#undef __BELAY_ERROR
}
