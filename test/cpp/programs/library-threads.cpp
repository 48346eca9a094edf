#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstdio>
#include <future>
#include <memory>
#include <mutex>
#include <pthread.h>
#include <thread>
#include <vector>
using namespace std::chrono_literals;

std::mutex lock;
std::condition_variable changed;
int turn = 0;
thread_local int own = 0;

void TakeTurn(int rank, int& total)
{
    std::unique_lock<std::mutex> held(lock);
    changed.wait(held, [&] { return turn == rank; });
    printf("%d:%d ", rank, ++own);
    total += rank;
    turn++;
    changed.notify_all();
}

int main()
{
    int total = 0;
    std::vector<std::unique_ptr<std::thread>> threads(4);
    for (int rank = 3; rank >= 0; rank--) threads[rank].reset(new std::thread(TakeTurn, rank, std::ref(total)));
    for (auto& thread : threads) thread->join();
    std::atomic<bool> isReady{false};
    std::atomic<int> count(0);
    std::thread waiter([&] { while (!isReady) {} count += 2; });
    count.fetch_add(1);
    isReady = true;
    waiter.join();
    pthread_t plain;
    void* result;
    pthread_create(&plain, nullptr, [](void* given) { return given; }, &total);
    pthread_join(plain, &result);
    auto start = std::chrono::steady_clock::now();
    std::this_thread::sleep_for(2ms);
    std::chrono::duration<double, std::milli> slept = std::chrono::steady_clock::now() - start;
    printf("%d %d %d %d %ld\n", *(int*)result, count.load(), std::async([](int x) { return x * 2; }, 21).get(), slept.count() >= 2,
           long(std::chrono::duration_cast<std::chrono::microseconds>(1s + 5ms).count()));
}
