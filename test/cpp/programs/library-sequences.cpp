#include <algorithm>
#include <array>
#include <bitset>
#include <deque>
#include <iostream>
#include <iterator>
#include <list>
#include <numeric>
#include <queue>
#include <stack>
#include <string>
#include <vector>

template <class Range> void Show(const Range& range)
{
    for (const auto& item : range) std::cout << item << ' ';
    std::cout << '\n';
}

struct Shape { std::string name; std::vector<int64_t> dims; };

int main()
{
    std::vector<int> v(8);
    std::iota(v.begin(), v.end(), -2);
    v.insert(v.begin() + 2, {40, 41});
    v.erase(std::remove_if(v.begin(), v.end(), [](int x) { return x % 3 == 0; }), v.end());
    v.resize(10, 7);
    v.emplace_back(3);
    Show(v);
    std::sort(v.begin(), v.end(), std::greater<>());
    v.erase(std::unique(v.begin(), v.end()), v.end());
    Show(v);
    std::reverse(v.begin(), v.end());
    std::cout << *std::lower_bound(v.begin(), v.end(), 6) << ' ' << std::accumulate(v.begin(), v.end(), 1LL, std::multiplies<long long>())
              << ' ' << *std::max_element(v.rbegin(), v.rend()) << ' ' << std::count_if(v.cbegin(), v.cend(), [](int x) { return x > 3; }) << '\n';
    std::vector<float> halves;
    std::transform(v.begin(), v.end(), std::back_inserter(halves), [](int x) { return x / 2.f; });
    std::copy(halves.begin(), halves.end(), std::ostream_iterator<float>(std::cout, ","));
    std::rotate(v.begin(), v.begin() + 3, v.end());
    std::partial_sum(v.begin(), v.end(), v.begin());
    Show(v);

    std::vector<std::vector<int>> grid(2, std::vector<int>(3, 1));
    grid[1][2] = 9;
    auto copy = grid;
    copy.push_back({4, 5});
    for (auto& row : copy) Show(row);
    std::vector<Shape> shapes = {{"b", {2, 3}}, {"a", {4}}, {"c", {}}};
    std::stable_sort(shapes.begin(), shapes.end(), [](const Shape& a, const Shape& b) { return a.dims.size() < b.dims.size(); });
    for (const auto& [name, dims] : shapes) std::cout << name << dims.size() << (dims == std::vector<int64_t>{4}) << ' ';
    std::vector<bool> flags(3);
    flags[1] = true;
    Show(flags);

    std::array<int, 4> fixed{3, 1, 2};
    std::nth_element(fixed.begin(), fixed.begin() + 1, fixed.end());
    std::cout << fixed[1] << std::get<0>(fixed) << fixed.size() << std::min({4, 2, 9}) << std::clamp(12, 0, 10) << std::gcd(12, 18) << '\n';
    std::deque<std::string> line{"m"};
    line.push_front("f");
    line.emplace_back(2, 'z');
    line.erase(line.begin() + 1);
    Show(line);
    std::list<int> chain{5, 1, 4};
    chain.sort();
    chain.remove(4);
    chain.push_front(8);
    Show(chain);
    std::priority_queue<std::pair<int, char>, std::vector<std::pair<int, char>>, std::greater<std::pair<int, char>>> heap;
    for (char c : std::string("cab")) heap.emplace(c % 2, c);
    for (; !heap.empty(); heap.pop()) std::cout << heap.top().second;
    std::queue<int> queue;
    std::stack<int> stack;
    for (int i = 0; i < 3; i++) queue.push(i), stack.push(i);
    std::bitset<12> bits(0x5a);
    bits.flip(11);
    std::cout << queue.front() << stack.top() << ' ' << bits << ' ' << bits.count() << ' ' << (bits >> 2).to_ulong() << '\n';
    try { v.at(99); } catch (const std::out_of_range&) { std::cout << "out of range\n"; }
}
