#include <cstdio>

struct Guard { int id; ~Guard() { printf("~%d ", id); } };
struct Error { int code; Error(int value) : code(value) {} virtual ~Error() {} virtual const char* Name() const { return "error"; } };
struct Padding { long unused = 0; virtual ~Padding() {} };
struct Timeout : Padding, Error { Timeout() : Error(110) {} const char* Name() const override { return "timeout"; } };
struct Tracked { ~Tracked() { printf("~tracked "); } };
struct Fragile { Guard first{1}, second{2}; Fragile() { throw 7; } ~Fragile() { printf("never "); } };
struct Partial { Guard first{3}; Fragile inner; Guard last{4}; };

int Raise(int kind)
{
    Guard guard{10 + kind};
    switch (kind) {
        case 0: throw 42;
        case 1: throw "text";
        case 2: throw Error(5);
        case 3: throw Timeout();
        case 4: throw 2.5;
    }
    return kind > 5 ? throw 'c' : kind;
}
int Recover() { try { return Raise(0); } catch (int code) { Guard guard{20}; return code + 1; } }

int main()
{
    for (int kind = 0; kind < 7; kind++) {
        try {
            printf("returned %d", Raise(kind));
        } catch (int code) {
            printf("int %d", code);
        } catch (const char* text) {
            printf("%s", text);
        } catch (const Error& error) {
            printf("%s %d", error.Name(), error.code);
        } catch (...) {
            printf("unknown");
        }
        puts("");
    }
    try {
        try { Raise(3); } catch (Error& error) { error.code++; throw; }
    } catch (Timeout& timeout) { printf("again %d\n", timeout.code); }
    try { Raise(3); } catch (Error sliced) { printf("%s\n", sliced.Name()); }
    try { delete new Partial; } catch (int code) { printf("built partly %d\n", code); }
    try { try { throw Tracked(); } catch (Tracked&) { printf("handling "); throw 1L; } } catch (long) { puts("replaced"); }
    for (int i = 0; i < 3; i++) { try { Guard guard{i}; if (i == 0) continue; throw i; } catch (int) { break; } }
    printf("%d\n", Recover());
}
