#include <any>
#include <cmath>
#include <complex>
#include <cstdio>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <tuple>
#include <type_traits>
#include <variant>
#include <vector>

struct Base { virtual ~Base() { printf("~Base "); } virtual int Id() const { return 1; } };
struct Derived : Base { int id; explicit Derived(int id) : id(id) {} int Id() const override { return id; } };
struct Closer { void operator()(int* handle) const { printf("close%d ", *handle); } };
struct Counter { int total = 0; int Add(int step) { return total += step; } };
static_assert(std::is_same_v<std::common_type_t<char, float>, float> && std::is_same_v<std::make_unsigned_t<long>, unsigned long>);
static_assert(std::is_base_of_v<Base, Derived> && !std::is_copy_constructible_v<std::unique_ptr<int>> && std::is_invocable_r_v<int, int (*)(char), int>);
std::tuple<int, std::string, double> Parts() { return {1, "two", 3.5}; }

int main()
{
    std::vector<std::unique_ptr<Base>> owned;
    owned.push_back(std::make_unique<Derived>(5));
    owned.emplace_back(new Base);
    printf("%d %d ", owned[0]->Id(), (*owned[1]).Id());
    owned.clear();
    int handle = 3;
    { std::unique_ptr<int, Closer> guard(&handle); }
    { std::unique_ptr<void, void (*)(void*)> guard(&handle, [](void*) { printf("freed "); }); }
    auto floats = std::make_unique<float[]>(4);
    std::shared_ptr<Base> shared = std::make_shared<Derived>(8);
    std::weak_ptr<Base> weak = shared;
    printf("%g %d ", floats[3], std::dynamic_pointer_cast<Derived>(shared)->id);
    printf("%ld ", weak.use_count());
    shared = nullptr;
    printf("%d\n", weak.expired());

    std::function<int(int)> factorial = [&](int n) { return n ? n * factorial(n - 1) : 1; };
    Counter counter;
    auto add = std::bind(&Counter::Add, &counter, std::placeholders::_1);
    add(2);
    std::invoke(&Counter::Add, std::ref(counter), 3);
    std::function<void()> empty;
    printf("%d %d %d\n", factorial(5), counter.total, !empty);

    auto [one, two, three] = Parts();
    std::tie(one, std::ignore) = std::make_pair(7, 0);
    printf("%d %s %g %d %d\n", one, two.c_str(), std::get<double>(Parts()), std::apply([](auto... n) { return (n + ...); }, std::make_tuple(1, 2, 3)), std::tie(one, three) < std::make_tuple(7, 4.0));
    std::optional<std::string> maybe;
    printf("%s ", maybe.value_or("none").c_str());
    maybe = "some";
    std::variant<int, std::string> either = *maybe;
    std::visit([](const auto& value) { printf("%zu ", std::is_same_v<decltype(value), const int&> ? 0 : sizeof(char)); }, either);
    either = 4;
    std::any anything = 2.5;
    printf("%zu %d %d %g %d\n", either.index(), std::get<int>(either), std::holds_alternative<std::string>(either), std::any_cast<double>(anything), maybe != std::nullopt);

    auto turned = std::complex<double>(1, 2) * std::complex<double>(0, 1);
    printf("%g %g %.6f %g %g %d %zu\n", turned.real(), std::abs(-2.5f), std::exp(1), std::pow(2, 0.5f), std::round(-2.5), std::isnan(std::sqrt(-1.f)), sizeof std::tanh(1.f));
    try { throw std::runtime_error("bad " + two); } catch (const std::exception& error) { printf("%s\n", error.what()); }
}
