#include <cstddef>
#include <cstdio>
#include <utility>
#define PICK(name, parameter) const char* name(parameter) { return #parameter; }

enum Colour { Red };
enum Byte : unsigned char { Zero };
struct Base {};
struct Middle : Base {};
struct Leaf : Middle {};
struct FromInt { FromInt(int) {} };
struct ToDouble { operator double() const { return 1.5; } };
PICK(Number, int) PICK(Number, unsigned) PICK(Number, long) PICK(Number, double) PICK(Number, const char*)
PICK(Narrow, unsigned char) PICK(Narrow, int)
PICK(Bind, int&) PICK(Bind, const int&) PICK(Bind, int&&)
PICK(Near, const Base&) PICK(Near, const Middle&) PICK(Near, Base*) PICK(Near, void*) PICK(Near, bool)
PICK(Last, FromInt) PICK(Last, ...) PICK(Null, int) PICK(Null, char*)
PICK(Mixed, int)
template <class T> PICK(Mixed, T)
template <class T> PICK(Mixed, T*)
template <class T> PICK(Mixed, const T*)
struct Qualified {
    const char* Get() { return "mutable"; }
    const char* Get() const { return "const"; }
    const char* Take() & { return "lvalue"; }
    const char* Take() && { return "rvalue"; }
};
namespace library {
struct Thing {};
const char* Find(Thing) { return "by argument"; }
inline namespace v2 { int version = 2; }
namespace deep::deeper { int depth = 3; }
}
namespace { int hidden = 4; }
namespace shortcut = library::deep::deeper;
int value = 1;

int main()
{
    short small = 1; int plain = 1; const int fixed = 1; Leaf leaf;
    printf("%s|%s|%s|%s|%s|%s|%s|%s\n", Number(small), Number('a'), Number(1u), Number(1.f), Number(Red), Number(true), Number(ToDouble()), Number("a"));
    printf("%s|%s|%s|%s|%s|%s\n", Narrow(Zero), Bind(plain), Bind(fixed), Bind(1), Bind(std::move(plain)), Bind(small));
    printf("%s|%s|%s|%s|%s|%s|%s\n", Near(leaf), Near(&leaf), Near(&plain), Last('a'), Last("a"), Null(0), Null(nullptr));
    printf("%s|%s|%s|%s|%s\n", Mixed(1), Mixed<>(1), Mixed(small), Mixed(&plain), Mixed(&fixed));
    Qualified object; const Qualified& view = object;
    const char* (*chosen)(long) = Number;
    printf("%s|%s|%s|%s|%s|%s\n", object.Get(), view.Get(), object.Take(), Qualified().Take(), chosen(1), static_cast<const char* (*)(double)>(Number)(1));
    int value = 2;
    using namespace library;
    printf("%s %d %d %d %d %d\n", Find(library::Thing()), version, shortcut::depth, hidden, value, ::value);
}
