#include <cstdio>
#include <new>
#include <utility>

struct Noisy {
    int id;
    Noisy(int value = 0) : id(value) { printf("+%d ", id); }
    Noisy(const Noisy& other) : id(other.id + 10) { printf("copy%d ", id); }
    Noisy(Noisy&& other) : id(other.id + 100) { printf("move%d ", id); }
    Noisy& operator=(const Noisy& other) { printf("%d=%d ", id, other.id); return *this; }
    Noisy& operator=(Noisy&& other) { printf("%d<-%d ", id, other.id); return *this; }
    ~Noisy() { printf("-%d ", id); }
    int Get() const { return id; }
};
struct Pair : Noisy { Noisy a, b; Pair() : b(3), a(2), Noisy(1) { printf("body "); } };
struct Aggregate { Noisy items[2]; int plain; };
Noisy Make(int id) { return Noisy(id); }
Noisy Pass(Noisy given) { return given; }
Noisy Named() { Noisy result(8); result.id++; return result; }
Noisy Either(bool first) { Noisy a(1), b(2); if (first) return a; return b; }
int Early(int stop)
{
    Noisy outer(1);
    for (int i = 0; i < 3; i++) {
        Noisy inner(20 + i);
        if (i == 0) continue;
        if (i == stop) return inner.id;
        if (i == 1) break;
    }
    { Noisy skipped(3); goto out; }
out:
    return 0;
}
void Local() { static Noisy once(77); }
Noisy global(99);

int main()
{
    puts("");
    { Pair pair; Pair copy = pair; copy = std::move(pair); } puts("");
    { Noisy made = Make(4); Noisy passed = Pass(made); } puts("");
    { Noisy named = Named(); Noisy either = Either(false); } puts("");
    { const Noisy& extended = Make(5); Noisy&& moved = Noisy(6); printf("alive "); } puts("");
    printf("%d ", Make(7).Get()); puts("");
    { bool no = false; no && Make(1).Get(); int id = no ? Make(2).id : Make(3).id; printf("%d ", id); } puts("");
    { Aggregate first{{1, 2}, 3}; Aggregate second = first; second = first; } puts("");
    Early(1); Early(5); puts("");
    { Noisy* many = new Noisy[3]{1, 2}; delete[] many; Noisy* none = nullptr; delete none; } puts("");
    { alignas(Noisy) char room[sizeof(Noisy)]; Noisy* placed = new (room) Noisy(4); placed->~Noisy(); delete new (std::nothrow) Noisy(5); } puts("");
    { Noisy target(1); target = 2; Noisy(3); } puts("");
    for (int i = 0; Make(i).Get() < 1; i++) printf("loop ");
    Local(); Local(); puts("");
}
