#include <cstddef>
#include <cstdio>

template <class T, int Size = 4> class Stack {
    T items[Size];
    int count = 0;
public:
    static int instances;
    struct Mark { int depth; };
    Stack() { instances++; }
    void Push(T value);
    Mark Top() const;
    template <class U> U Sum() const;
    void NeverUsed() { T::missing(); }
    template <class U, int Other> friend int Count(const Stack<U, Other>&);
};
template <class T, int Size> int Stack<T, Size>::instances = 0;
template <class T, int Size> void Stack<T, Size>::Push(T value) { if (count < Size) items[count++] = value; }
template <class T, int Size> typename Stack<T, Size>::Mark Stack<T, Size>::Top() const { return {count}; }
template <class T, int Size> template <class U> U Stack<T, Size>::Sum() const { U sum{}; for (int i = 0; i < count; i++) sum += items[i]; return sum; }
template <> void Stack<char, 4>::Push(char value) { items[count++] = value + 1; }
template <class U, int Other> int Count(const Stack<U, Other>& stack) { return stack.count; }
template <class S> double Through(const S& stack) { typename S::Mark mark = stack.Top(); return stack.template Sum<double>() / mark.depth; }

template <class T> struct Kind { static constexpr const char* name = "other"; };
template <> struct Kind<int> { static constexpr const char* name = "int"; };
template <class T> struct Kind<T*> { static constexpr const char* name = "pointer"; };
template <class T> struct Kind<const T*> { static constexpr const char* name = "pointer to const"; };
template <class T, size_t N> struct Kind<T[N]> { static constexpr const char* name = N > 2 ? "long array" : "short array"; };
template <class R, class A> struct Kind<R(A)> { static constexpr const char* name = Kind<A>::name; };
template <class T> struct Kind<Stack<T, 2>> { static constexpr const char* name = "stack of two"; };
template <class T> int Rank(T) { return 0; }
template <> int Rank<float>(float) { return 1; }
template <> int Rank(char) { return 2; }
template <int N> struct Factorial { enum { value = N * Factorial<N - 1>::value }; };
template <> struct Factorial<0> { enum { value = 1 }; };
template <class T> constexpr T pi = T(3.14159);
template <> constexpr int pi<int> = 4;
template <class T> using Two = Stack<T, 2>;
template <template <class, int> class Container, class T> int Room() { return sizeof(Container<T, 3>); }
template <class T> struct Parent { T field = 3; using Type = T; T Get() { return field; } };
template <class T> struct Child : Parent<T> { using Parent<T>::field; typename Parent<T>::Type Sum() { return field + this->Get() + Child::Get(); } };

struct Config { int depth; bool isFast; };
constexpr Config fast{2, true};
enum class Mode { Add, Multiply };
int Negate(int x) { return -x; }
template <const Config& config, Mode mode, int (*finish)(int), auto extra> int Run(int x)
{
    if constexpr (config.isFast && mode == Mode::Add) return finish(x + config.depth) + sizeof extra;
    else return finish(x * config.depth) + extra;
}
template <class T> int Calls() { static int count; return ++count; }
template class Parent<long>;

int main()
{
    Stack<float> reals; Two<int> pair, another; Stack<char> letters;
    reals.Push(1.5f); reals.Push(2); letters.Push('a');
    for (int i = 0; i < 3; i++) pair.Push(i + 1);
    printf("%d %g %d %c %d %d\n", reals.Sum<int>(), Through(reals), Count(pair), letters.Sum<char>(), Stack<int, 1 + 1>::instances, Stack<int>::instances);
    printf("%s|%s|%s|%s|%s|%s|%s\n", Kind<long>::name, Kind<int>::name, Kind<int*>::name, Kind<const int*>::name, Kind<int[3]>::name, Kind<void(char*)>::name, Kind<Two<char>>::name);
    printf("%d %d %d %d %g %d %d %d\n", Rank(1), Rank(1.f), Rank('c'), Factorial<10>::value, pi<double>, pi<int>, Room<Stack, double>(), Child<int>().Sum());
    printf("%d %d\n", Run<fast, Mode::Add, Negate, 'a'>(5), Run<fast, Mode::Multiply, &Negate, (3 > 2)>(5));
    Calls<int>(); Calls<int>();
    printf("%d %d\n", Calls<int>(), Calls<char>());
}
