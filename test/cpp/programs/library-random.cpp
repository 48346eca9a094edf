#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <numeric>
#include <random>
#include <vector>

template <class Distribution, class Engine> void Draw(Distribution distribution, Engine engine)
{
    for (int i = 0; i < 4; i++) printf("%.7g ", double(distribution(engine)));
    printf("\n");
}

int main()
{
    Draw(std::uniform_real_distribution<float>(-1, 1), std::mt19937(42));
    Draw(std::uniform_real_distribution<>(0, 10), std::mt19937_64(1));
    Draw(std::uniform_int_distribution<int>(-5, 100), std::mt19937(7));
    Draw(std::uniform_int_distribution<uint64_t>(0, 1ull << 40), std::default_random_engine(3));
    Draw(std::normal_distribution<float>(0, 2), std::mt19937(9));
    Draw(std::bernoulli_distribution(0.5), std::minstd_rand());
    std::vector<int> order(9);
    std::iota(order.begin(), order.end(), 0);
    std::shuffle(order.begin(), order.end(), std::mt19937{5});
    for (int item : order) printf("%d", item);
    srand(11);
    printf(" %d\n", rand());
}
