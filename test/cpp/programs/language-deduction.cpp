#include <cstdio>
#include <initializer_list>
#include <type_traits>
#include <utility>
#define SAME(...) printf("%d", std::is_same<__VA_ARGS__>::value)

template <class T> struct Box { T value; Box(T initial) : value(initial) {} };
template <class T> struct Tag { T value; };
template <class T> Tag(T) -> Tag<T>;
struct IntBox : Box<int> { IntBox() : Box(4) {} };
template <class T> T ByValue(T);
template <class T> Tag<T*> ByReference(T&);
template <class T> T Forwarded(T&&);
template <class T> T Unbox(const Box<T>& box) { return box.value; }
template <class T, int N> int Length(const T (&)[N]) { return N; }
template <class T> T First(std::initializer_list<T> items) { return *items.begin(); }
template <class R, class A> R Call(R (*function)(A), int argument) { return function(argument); }
template <class To, class From> To Convert(From from) { return from; }
template <class A, class B> auto Add(A a, B b) -> decltype(a + b) { return a + b; }
template <class T> T Limit(T value, typename std::common_type<T>::type high) { return value < high ? value : high; }
double Half(long x) { return x / 2.0; }
int global;
auto Copy() { return global; }
decltype(auto) Refer() { return (global); }

template <class T> std::enable_if_t<std::is_integral_v<T>, const char*> Sort(T) { return "integer"; }
template <class T, std::enable_if_t<std::is_floating_point<T>::value, int> = 0> const char* Sort(T) { return "real"; }
template <class T, class = typename T::Marker> const char* Sort(const T&, int = 0) { return "marked"; }
struct Marked { using Marker = void; int size() const { return 3; } };
template <class T, class = void> struct HasSize : std::false_type {};
template <class T> struct HasSize<T, std::void_t<decltype(std::declval<T>().size())>> : std::true_type {};
template <class T> auto SizeOf(const T& value, int) -> decltype(value.size()) { return value.size(); }
template <class T> int SizeOf(const T&, long) { return -1; }
template <class T> auto Describe(T value)
{
    if constexpr (std::is_pointer_v<T>) return *value;
    else if constexpr (HasSize<T>::value) return value.size() * 1.5;
    else return 'x';
}

int main()
{
    int plain = 1, items[3] = {}; const int fixed = 2; int& alias = plain;
    auto copied = fixed; auto& bound = fixed; auto&& temporary = 1; const auto* pointer = items; auto list = {1, 2}; auto single{1};
    SAME(decltype(ByValue(fixed)), int); SAME(decltype(ByValue(items)), int*); SAME(decltype(ByValue("a")), const char*);
    SAME(decltype(ByReference(fixed)), Tag<const int*>); SAME(decltype(ByReference(items)), Tag<int (*)[3]>);
    SAME(decltype(Forwarded(plain)), int&); SAME(decltype(Forwarded(1)), int); SAME(decltype(ByValue(Half)), double (*)(long));
    SAME(decltype(copied), int); SAME(decltype(bound), const int&); SAME(decltype(temporary), int&&); SAME(decltype(pointer), const int*);
    SAME(decltype(list), std::initializer_list<int>); SAME(decltype(single), int); SAME(decltype(alias), int&); SAME(decltype((plain)), int&);
    SAME(decltype(items[0]), int&); SAME(decltype(plain++), int); SAME(decltype(true ? plain : fixed), const int&); SAME(decltype(Add('a', 1u)), unsigned);
    SAME(decltype(Copy()), int); SAME(decltype(Refer()), int&); SAME(decltype(Box(1.f)), Box<float>); SAME(decltype(Tag{'a'}), Tag<char>);
    SAME(long, long long); SAME(char, signed char); SAME(const int, int);
    printf("\n%d %d %d %g %g %d %g\n", Unbox(IntBox()), Length(items), Length({1, 2}), First({2.5, 1.0}), Call(Half, 5), Convert<int>(2.9), Limit(7.5, 3));
    printf("%s %s %s %d %d %d %d\n", Sort(1), Sort(1.0), Sort(Marked()), HasSize<Marked>()(), HasSize<int>::value, SizeOf(Marked(), 0), SizeOf(1, 0));
    printf("%d %g %c\n", Describe(&fixed), Describe(Marked()), Describe(0));
}
