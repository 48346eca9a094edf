// Idioms of kernel libraries that lean on the less travelled rules.
#include <cstdint>
#include <cstdio>
#include <type_traits>

template <class T> struct Same { using type = T; };
template <class T> using SameT = typename Same<T>::type;
template <class T> int Undeduced(typename Same<T>::type* first, SameT<T>* second, const T*) { return !first + !second; }

struct Config { int depth; bool isFused; };
constexpr Config FUSED = {2, true};
constexpr Config Make(int depth) { return {depth, false}; }
template <const Config& C = FUSED> struct Tuned { static constexpr int depth = C.depth; };
template <const auto& C> int DepthOf() { return C.depth; }
struct Holder { static constexpr Config plain = Make(5); static const int sizes[3]; };
const int Holder::sizes[] = {1, 2, 3};

template <class Derived> struct Base {
    int Run() { return static_cast<Derived*>(this)->template Step<2>(); }
protected:
    int shared = 4;
};
template <class T> struct Worker : Base<Worker<T>> {
    using Base<Worker<T>>::shared;
    template <int N> int Step();
    template <class U, class = void> struct Inner { enum { id = 0 }; };
    template <class U> struct Inner<U, std::enable_if_t<std::is_same_v<U, T>>> { enum { id = 1 }; };
};
template <class T> template <int N> int Worker<T>::Step() { return shared * N + Inner<float>::id; }

template <class T, void (*Op)(T&, T)> T Fold(T a, T b) { Op(a, b); return a; }
template <class T> void AddTo(T& a, T b) { a += b; }
template <class Owner, void (Owner::*Method)()> void Call(Owner& owner) { (owner.*Method)(); }
struct Ticker { int ticks = 0; void Tick() { ticks++; } };
int Twice(int value) { return 2 * value; }
enum Flag : uint8_t { A = 1, B = 2 };
constexpr Flag operator|(Flag a, Flag b) { return Flag(int(a) | int(b)); }
template <Flag F> constexpr bool hasB = (F & B) != 0;
struct Packed { union { struct { uint32_t low : 4, high : 28; }; uint32_t word; }; };
struct Outer { struct Later; Later* later; };
struct Outer::Later { int value = 9; };

int main()
{
    float real = 0;
    Ticker ticker;
    Call<Ticker, &Ticker::Tick>(ticker);
    printf("%d %d %d %d %zu\n", Undeduced(nullptr, 0, &real), Tuned<>::depth, Tuned<Holder::plain>::depth, DepthOf<FUSED>(), sizeof Holder::sizes);
    printf("%d %d %d %d %d\n", Worker<float>().Run(), Worker<int>().Run(), Fold<int, AddTo>(1, 2), ticker.ticks, Twice(4));
    Packed packed;
    packed.word = 0x1234;
    int rows = 2, columns = 3;
    int grid[rows][3], line[columns];
    for (int i = 0; i < 6; i++) grid[i / 3][i % 3] = line[i % 3] = i;
    printf("%d %d %d %d %d %zu\n", hasB<A | B>, packed.high, grid[1][2], Outer::Later().value, ({ int t = rows; t * t; }), sizeof line);
    int square[rows][columns];
    for (int i = 0; i < 6; i++) square[i / 3][i % 3] = i;
    int sum = 0;
    for (int value : line) sum += value;
    printf("%d %d\n", square[1][1], sum);
}
