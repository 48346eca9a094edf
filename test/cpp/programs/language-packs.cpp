#include <cstdio>
#include <utility>

void Print() { puts("."); }
template <class First, class... Rest> void Print(First first, Rest... rest) { printf("%g(%zu) ", (double)first, sizeof...(Rest)); Print(rest...); }
template <class... T> int LeftFold(T... values) { return (... - values); }
template <class... T> int RightFold(T... values) { return (values - ...); }
template <class... T> int Seeded(T... values) { return (100 - ... - values); }
template <class... T> bool All(T... values) { return (values && ...); }
template <class... T> void Each(const T&... values) { (printf("%zu ", sizeof values), ...); int unused[] = {0, (printf("%d ", (int)values), 0)...}; }
const char* Category(int&) { return "lvalue"; }
const char* Category(int&&) { return "rvalue"; }
template <class... T> void Forward(T&&... values) { (printf("%s ", Category(std::forward<T>(values))), ...); }
template <int... Values> struct Numbers { static constexpr int items[] = {Values * Values...}; };
template <size_t... Indices> void Pick(const int* items, std::index_sequence<Indices...>) { Print(items[Indices] + Indices...); }
template <class... T> struct List {};
template <class A, class B> struct Join;
template <class... A, class... B> struct Join<List<A...>, List<B...>> { static constexpr size_t bytes = (sizeof(A) + ... + 0) + (sizeof(B) + ... + 0); };
template <template <class...> class Holder, class... T> size_t Arity(Holder<T...>) { return sizeof...(T); }
template <class... Bases> struct Overloaded : Bases... { using Bases::operator()...; };
template <class... Bases> Overloaded(Bases...) -> Overloaded<Bases...>;
template <class... T> auto Later(T... values) { return [=] { return (values + ...); }; }
template <class... T> void Nested(T... values) { Print(LeftFold(values...) * values...); }
template <class... T> void Format(const char* format, T... values) { printf(format, values...); }

int main()
{
    Print(1, 2.5, 'a');
    printf("%d %d %d %d %d %d\n", LeftFold(10, 3, 2), RightFold(10, 3, 2), Seeded(1, 2), Seeded(), All(), All(1, 0));
    int plain = 1;
    Each('a', 2.0, plain); Forward(plain, 2); puts("");
    Pick(Numbers<1, 2, 3>::items, std::make_index_sequence<3>());
    Overloaded visit{[](int) { return "int"; }, [](double) { return "double"; }};
    Format("%zu %zu %s %s %g\n", Join<List<int, char>, List<double>>::bytes, Arity(List<int, int>()), visit(1), visit(1.0), Later(1, 2.5)());
    Nested(5, 2);
}
