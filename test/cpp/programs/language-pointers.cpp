#include <cstdint>
#include <cstdio>

struct Point { int x, y; int Sum() const { return x + y; } void Scale(int by) { x *= by; y *= by; } };
struct Node { int value; Node* next; };
int Twice(int x) { return 2 * x; }
int Square(int x) { return x * x; }
int (*Choose(bool first))(int) { return first ? Twice : &Square; }
void Swap(int& a, int* b) { int held = a; a = *b; *b = held; }
int& Larger(int& a, int& b) { return a > b ? a : b; }
int Trace(int (*rows)[3], int count) { int sum = 0; for (int i = 0; i < count; i++) sum += rows[i][i]; return sum; }
int table[4] = {1, 2};
int* const second = &table[1];
const char* names[] = {"zero", "one", nullptr};

int main()
{
    int values[] = {10, 20, 30, 40, 50};
    int *at = values + 1, *end = &values[5], **indirect = &at;
    printf("%d %d %d %ld %d\n", *at, at[-1], 2[values], end - at, at < end);
    *at++ += 1; **indirect = 33; at += 2; --at;
    printf("%d %d %d %ld\n", values[1], values[2], *at, (char*)end - (char*)values);
    int grid[3][3] = {{1}, {2, 3}, 4, 5, 6};
    printf("%d %d %zu %d\n", Trace(grid, 3), *(*(grid + 2) + 1), sizeof grid[0], (&grid[0][0])[4]);
    int a = 1, b = 2;
    Swap(a, &b); Larger(a, b) = 7;
    int (*functions[])(int) = {Twice, Square};
    int (&alias)(int) = Square;
    printf("%d %d %d %d %d %d\n", a, b, Choose(true)(5), (*functions[1])(5), alias(3), Choose(false) == Square);
    Point point{3, 4}, *pointer = &point;
    int Point::*field = &Point::y, Point::*none = nullptr;
    int (Point::*reader)() const = &Point::Sum;
    auto writer = &Point::Scale;
    point.*field = 5; (pointer->*writer)(2);
    printf("%d %d %d %d\n", pointer->*field, (point.*reader)(), !none, &Point::x != none);
    Node* list = nullptr;
    for (int i = 0; i < 3; i++) list = new Node{i, list};
    while (Node* node = list) { printf("%d ", node->value); list = node->next; delete node; }
    int* zeros = new int[a]();
    auto* rows = new int[2][3]{{1, 2, 3}, {4, 5, 6}};
    printf("%d %d\n", zeros[6], rows[1][1]);
    delete[] zeros; delete[] rows;
    char text[8] = "ab\tc";
    void* untyped = text;
    printf("%zu %d %c %s %d\n", sizeof "abc", text[7], *(static_cast<char*>(untyped) + 1), "xyz" + 1, *(int*)((uintptr_t)values + 4));
    for (const char** name = names; *name; name++) printf("%s ", *name);
    printf("%d %d\n", *second, table[3]);
    int length = a - 3;
    int variable[length];
    for (int i = 0; i < length; i++) variable[i] = i * i;
    printf("%d\n", variable[3]);
}
