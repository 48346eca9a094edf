#include <cstdint>
#include <cstdio>

struct Vector {
    int x, y;
    Vector operator+(const Vector& other) const { return {x + other.x, y + other.y}; }
    Vector operator-() const { return {-x, -y}; }
    Vector& operator+=(Vector other) { return *this = *this + other; }
    Vector& operator++() { x++; return *this; }
    Vector operator++(int) { Vector old = *this; y++; return old; }
    int& operator[](int index) { return index ? y : x; }
    int operator()(int a, int b = 1) const { return a * x + b * y; }
    explicit operator bool() const { return x || y; }
    friend bool operator==(Vector a, Vector b) { return a.x == b.x && a.y == b.y; }
};
Vector operator*(int factor, const Vector& v) { return {factor * v.x, factor * v.y}; }
struct Handle { Vector* target; Vector* operator->() const { return target; } Vector& operator*() const { return *target; } };
struct Outer { Handle handle; Handle operator->() const { return handle; } };
struct Meters { float value; Meters(float initial) : value(initial) {} operator float() const { return value; } };
struct Cell { int* at; operator int&() const { return *at; } void operator=(int value) { *at = value * 2; } };
struct Anything { template <class T> operator T() const { return T(65); } };
struct Buffer { char text[4]; operator const char*() const { return text; } };
struct Log { template <class T> Log& operator<<(T value) { printf("%d;", (int)value); return *this; } };
enum class Flag : uint8_t { None, Read = 1, Write = 2, Both = Read | Write };
constexpr Flag operator|(Flag a, Flag b) { return Flag(uint8_t(a) | uint8_t(b)); }
enum Level { Low = -1, Middle, High = 5, Higher };
constexpr unsigned long long operator""_kb(unsigned long long count) { return count * 1024; }

int main()
{
    Vector v{1, 2}, w = -(2 * v + Vector{1, 1});
    v += {10, 20}; ++v; Vector old = v++; w[1] = 9;
    printf("%d %d %d %d %d %d %d\n", v.x, v.y, old.y, w(2), v == old, !Vector{}, v.operator()(1, 0));
    Outer outer{{&v}};
    outer->x = 5; (*outer.handle).y = 6;
    if (v && w) printf("%d %d\n", v.x, v.y);
    Meters length = 2.5f;
    int stored = 0; Cell cell{&stored}; cell = 4; ++cell;
    char letter = Anything(); double real = Anything(); Buffer buffer{"abc"};
    printf("%g %d %d %d %c %g %c\n", length * 2 + length, length < 3, (int)length, cell + 1, letter, real, buffer[1]);
    Log() << 1 << 2.5 << 'a' << (Flag::Read | Flag::Write) << Middle << Higher + 1 << (Flag::Both > Flag::Read) << 4_kb;
    puts("");
}
