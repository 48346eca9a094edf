// Threads switch only inside the natives that block, so whatever lies between two such calls is atomic.
#pragma once

extern "C" {
int __belay_thread_start(void (*entry)(void*), void* argument);
void __belay_thread_join(int id);
int __belay_thread_id();
void __belay_yield();
// A negative timeout means none.
void __belay_wait_unlocked(const int* owner, long timeoutNanoseconds);
void __belay_wait_changed(const int* word, int value, long timeoutNanoseconds, const char* what);
}

struct __belay_lock {
    int owner, depth;

    bool acquire(long timeoutNanoseconds, bool isRecursive)
    {
        int self = __belay_thread_id();
        if (owner != 0 && !(isRecursive && owner == self)) {
            __belay_wait_unlocked(&owner, timeoutNanoseconds);
            if (owner != 0) return false;
        }
        owner = self;
        ++depth;
        return true;
    }
    void release() { if (depth > 0 && --depth == 0) owner = 0; }
};

// Every notification wakes every waiter, which the standard allows as a spurious wake-up.
struct __belay_condition {
    int generation;

    void notify() { ++generation; }
    template <class Lock> bool await(Lock& lock, long timeoutNanoseconds)
    {
        int seen = generation;
        lock.unlock();
        __belay_wait_changed(&generation, seen, timeoutNanoseconds, "a condition variable to be notified");
        bool wasNotified = generation != seen;
        lock.lock();
        return wasNotified;
    }
};
