// The least that an AllReduce must do: add eight vectors into one, and copy that to the other seven.
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <vector>

constexpr int RANKS = 8;

int main(int, char** argv)
{
    const size_t bytes = size_t(std::atoi(argv[1])) << 20, count = bytes / sizeof(float);
    std::vector<std::vector<float>> send(RANKS, std::vector<float>(count, 3)), receive(RANKS, std::vector<float>(count));
    std::puts("start");
    std::fflush(stdout);
    float* sums = receive[0].data();
    std::memcpy(sums, send[0].data(), bytes);
    for (int rank = 1; rank < RANKS; rank++) {
        const float* addends = send[rank].data();
        for (size_t i = 0; i < count; i++) sums[i] += addends[i];
    }
    for (int rank = 1; rank < RANKS; rank++) std::memcpy(receive[rank].data(), sums, bytes);
    std::puts("stop");
    std::fflush(stdout);
    std::puts(receive[RANKS - 1].back() == 3 * RANKS ? "PASS" : "FAIL");
}
