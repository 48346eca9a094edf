#include <cstddef>
#include <cstdint>
#include <cstdio>
#define LAYOUT(T) printf(#T " %zu %zu\n", sizeof(T), alignof(T))

struct Empty {};
struct Padded { char a; double b; short c; };
struct Nested { char a; Padded inner[2]; int tail; };
struct OnEmpty : Empty { int value; };
struct Dynamic { virtual ~Dynamic() {} int value; };
struct FromDynamic : Dynamic { int more; };
struct Plain { int a; char b; };
struct FromPlain : Plain { char c; };
struct WithReference { char a; int& b; };
struct alignas(32) Aligned { char a; };
struct AlignedMember { char a; alignas(16) int b; };
struct __attribute__((packed)) Packed { char a; int b; short c; };
#pragma pack(push, 2)
struct PackedByTwo { char a; int64_t b; char c; };
#pragma pack(pop)
struct Bits { unsigned a : 3; int b : 5; unsigned : 0; uint64_t c : 40; bool d : 1; uint8_t e : 7; };
struct Straddle { uint16_t a : 10; uint16_t b : 10; char c; };
union Word { uint32_t whole; uint8_t bytes[4]; float real; struct { uint16_t low, high; }; };
struct Tagged { int kind; union { int number; const char* text; }; };
struct Flexible { int count; int items[]; };
enum class Small : uint8_t { A = 200 };
enum Wide { Huge = 1L << 40 };

int main()
{
    LAYOUT(Empty); LAYOUT(Padded); LAYOUT(Nested); LAYOUT(OnEmpty); LAYOUT(Dynamic); LAYOUT(FromDynamic); LAYOUT(FromPlain);
    LAYOUT(WithReference); LAYOUT(Aligned); LAYOUT(AlignedMember); LAYOUT(Packed); LAYOUT(PackedByTwo); LAYOUT(Bits);
    LAYOUT(Straddle); LAYOUT(Word); LAYOUT(Tagged); LAYOUT(Flexible); LAYOUT(Small); LAYOUT(Wide); LAYOUT(int[3][5]);
    printf("%zu %zu %zu\n", offsetof(Padded, c), offsetof(Nested, inner[1].b), offsetof(PackedByTwo, c));
    Bits bits{};
    bits.a = 9; bits.b = 17; bits.c = ~0ULL; bits.d = true; bits.e = 100;
    bits.a += 6; bits.b--; bits.c >>= 4;
    printf("%u %d %llx %d %d %d\n", bits.a, bits.b, (unsigned long long)bits.c, bits.d, bits.e, bits.a - 8 < 0);
    Straddle straddle = {1023, 5, 'x'};
    printf("%d %d %c %d\n", straddle.a, straddle.b, straddle.c, ((uint16_t*)&straddle)[1] & 1023);
    Word word = {0x3f800001};
    word.bytes[0] = 0;
    printf("%g %x %x\n", word.real, word.low, word.high);
    Packed packed[2] = {{1, 0x12345678, 3}, {4, -5, 6}};
    packed[1].b *= 3;
    printf("%x %d %x\n", packed[0].b, packed[1].b, ((uint8_t*)packed)[1]);
    Tagged tagged;
    tagged.text = "text";
    Aligned aligned;
    printf("%s %d\n", tagged.text, (int)((uintptr_t)&aligned % 32));
}
