#include <iostream>
#include <map>
#include <set>
#include <string>
#include <tuple>
#include <unordered_map>
#include <unordered_set>
#include <vector>

enum class Kind { Half, Float };
static const std::map<Kind, std::pair<std::string, size_t>> KINDS = {{Kind::Half, {"half", 2}}, {Kind::Float, {"float", 4}}};
struct Point { int x, y; bool operator==(const Point& other) const { return x == other.x && y == other.y; } };
template <> struct std::hash<Point> { size_t operator()(const Point& p) const { return std::hash<int>()(p.x) * 31 + p.y; } };

int main()
{
    std::map<std::string, std::vector<int>> groups;
    for (int i = 0; i < 9; i++) groups[std::string(1, char('c' - i % 3))].push_back(i);
    groups.erase("b");
    auto [at, isNew] = groups.insert({"a", {}});
    std::cout << at->first << isNew << groups.emplace("z", std::vector<int>{1}).second << groups.count("b") << '\n';
    for (const auto& [name, items] : groups) std::cout << name << items.size() << items.back() << ' ';
    std::cout << KINDS.at(Kind::Float).first << KINDS.find(Kind::Half)->second.second << groups.rbegin()->first << '\n';

    std::set<int, std::greater<int>> values;
    for (int i = 0; i < 40; i++) values.insert(i * 37 % 23);
    for (auto it = values.begin(); it != values.end();) it = *it % 2 ? values.erase(it) : std::next(it);
    for (int value : values) std::cout << value << ' ';
    std::multimap<int, char> many{{1, 'a'}, {0, 'b'}, {1, 'c'}};
    for (auto range = many.equal_range(1); range.first != range.second; ++range.first) std::cout << range.first->second;
    std::map<std::tuple<int, int>, int> byTuple{{{1, 2}, 3}, {{1, 1}, 4}};
    std::cout << *values.lower_bound(9) << byTuple.begin()->second << '\n';

    std::unordered_map<Point, std::string> names{{{1, 2}, "p"}};
    names[{3, 4}] = "q";
    names.try_emplace({1, 2}, "r");
    std::unordered_set<std::string> seen{"x", "y", "x"};
    std::unordered_map<Kind, int> sizes{{Kind::Half, 2}};
    std::cout << names.size() << names.at({1, 2}) << seen.size() << seen.count("y") << sizes[Kind::Float] << (names.find({0, 0}) == names.end()) << '\n';
}
