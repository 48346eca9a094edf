#include <cstdint>
#include <cstdio>
#include <map>
#include <memory>
#include <string>
#include <vector>
#include "shapes.h"

#define SCALE (2 + 1)
constexpr int LIMIT = 5;
enum class Colour { red, green };
struct Base { int id; };
struct Point : Base {
    float x;
    unsigned flags : 3;
    Colour colour;
};
int calls = 0;
// @between

int square(int value)
{
    calls++; // @square
    return value * value; // @square-return
}

int main()
{
    int total = 0; // @first
    // @comment
    for (int i = 0; i < LIMIT; i++) { // @for
        total += square(i); // @add
        printf("round %d\n", i); // @print
    }
    double wide = twice(1.25) + // @both
                  twice(4); // @continued
    Point point; point.id = 7; point.x = 0.1f; point.flags = 5; point.colour = Colour::green; // @point
    Point* pointer = &point;
    int& alias = total;
    uint64_t big = 18446744073709551615ull;
    const char* word = "he said \"{hi}\"";
    std::string text = "belay";
    std::vector<int> numbers(1000);
    for (int i = 0; i < 1000; i++) numbers[i] = i * i; // @fill
    std::map<std::string, int> ages{{"b", 2}, {"a", 1}}; // @ages
    std::unique_ptr<Point> owned(new Point(point));
    short grid[2][3] = {{1, 2, 3}, {4, 5, -6}};
    auto shift = [total](int by) {
        return total + by; // @lambda
    };
    numbers.push_back(shift(1)); // @values
    printf("total %d\n", total); // @last
    return total == 30 ? 0 : 3;
}
