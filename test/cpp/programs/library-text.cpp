#include <cinttypes>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <iomanip>
#include <iostream>
#include <limits>
#include <sstream>
#include <string>
#include <string_view>
using namespace std::literals;

int main()
{
    std::string text = "tile"s + '_' + std::to_string(42) + "/x.bin";
    text.insert(0, "./").replace(2, 1, "T").append(2, '!').pop_back();
    std::cout << text << ' ' << text.find_last_of('/') << ' ' << text.substr(text.rfind('.')) << ' ' << (text.find("no") == std::string::npos)
              << (text < "z") << ("abc"s == "abc") << text.compare(0, 2, "./") << std::endl;
    std::string_view view = text;
    view.remove_prefix(2);
    std::cout << view.substr(0, 4) << ' ' << std::string(view).size() << ' ' << ("Tile"sv == view.substr(0, 4)) << '\n';
    std::cout << std::stoi("-17x") << ' ' << std::stoull("ff", nullptr, 16) << ' ' << std::stod("2.5e3") << ' ' << std::to_string(1.5f) << '\n';
    try { std::stoi("x"); } catch (const std::invalid_argument& error) { std::cout << error.what() << '\n'; }

    std::cout << 1e6 << ' ' << 1234567.0 << ' ' << 0.0001 << ' ' << 1.f / 3 << ' ' << std::fixed << std::setprecision(2) << 2.675 << ' '
              << std::scientific << 12345.678 << std::defaultfloat << '\n';
    std::cout << std::setw(6) << 42 << std::left << std::setfill('.') << std::setw(5) << "ab" << std::right << std::hex << std::showbase << 255
              << std::dec << std::boolalpha << ' ' << true << ' ' << uint8_t(65) << ' ' << std::numeric_limits<int64_t>::min() << '\n';
    std::istringstream input("8,2048,half 3.5 rest of line\nnext");
    std::string field;
    int first;
    char comma;
    double real;
    input >> first >> comma;
    std::getline(input, field, ',');
    std::cout << first << field;
    input >> field >> real >> std::ws;
    std::cout << field << real;
    while (std::getline(input, field)) std::cout << '[' << field << ']';
    std::stringstream both;
    both << 12 << ' ' << "x";
    std::cout << bool(both >> first) << bool(both >> first) << both.str() << '\n';

    char buffer[48];
    int length = snprintf(buffer, sizeof buffer, "%-5s|%05d|%+.3f|%#x|%" PRIu64 "|%c|%8.2e", "ab", -42, 3.14159, 255u, UINT64_MAX, 'q', 1234.5);
    printf("%s %d %zu\n", buffer, length, strlen(buffer));
    unsigned rank;
    float scale;
    printf("%d", sscanf("rank 7: 0.25", "rank %u: %f", &rank, &scale));
    char list[] = "a,b,,c";
    for (char* word = strtok(list, ","); word; word = strtok(nullptr, ",")) printf(" %s", word);
    printf(" %u %g %ld %d %s\n", rank, scale, strtol("0x1f", nullptr, 0), atoi(" 12"), strstr("kernel", "rn"));
}
