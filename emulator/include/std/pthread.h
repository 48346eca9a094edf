#pragma once
#include <bits/threading.h>
#include <cerrno>
#include <ctime>

#define PTHREAD_MUTEX_INITIALIZER {}
#define PTHREAD_COND_INITIALIZER {}
#define PTHREAD_MUTEX_RECURSIVE 1
#define PTHREAD_BARRIER_SERIAL_THREAD (-1)

struct pthread_attr_t {};
struct pthread_mutexattr_t { int type; };
struct pthread_mutex_t {
    __belay_lock state;
    bool isRecursive;
    void lock() { state.acquire(-1, isRecursive); }
    void unlock() { state.release(); }
};
typedef __belay_condition pthread_cond_t;
struct pthread_barrier_t { int size, arrived, round; };

// A pthread_t is a thread's id. These records hold the results of the threads that are yet to be joined.
struct __pthread {
    void* (*entry)(void*);
    void* value;
    pthread_t id;
    __pthread* next;
    static void run(void* self) { ((__pthread*)self)->value = ((__pthread*)self)->entry(((__pthread*)self)->value); }
};
inline __pthread* __pthreads = nullptr;

inline int pthread_create(pthread_t* thread, const pthread_attr_t*, void* (*entry)(void*), void* argument)
{
    __pthreads = new __pthread{entry, argument, 0, __pthreads};
    *thread = __pthreads->id = __belay_thread_start(__pthread::run, __pthreads);
    return 0;
}
inline int pthread_join(pthread_t thread, void** result)
{
    __belay_thread_join(thread);
    __pthread** link = &__pthreads;
    while (*link && (*link)->id != thread) link = &(*link)->next;
    __pthread* record = *link;
    if (!record) return ESRCH;
    if (result) *result = record->value;
    *link = record->next;
    delete record;
    return 0;
}
inline int pthread_detach(pthread_t) { return 0; }
inline pthread_t pthread_self() { return __belay_thread_id(); }
inline int pthread_equal(pthread_t left, pthread_t right) { return left == right; }
inline int pthread_attr_init(pthread_attr_t*) { return 0; }
inline int pthread_attr_destroy(pthread_attr_t*) { return 0; }
inline int sched_yield() { return __belay_yield(), 0; }

inline int pthread_mutexattr_init(pthread_mutexattr_t* attributes) { return attributes->type = 0; }
inline int pthread_mutexattr_settype(pthread_mutexattr_t* attributes, int type) { return attributes->type = type, 0; }
inline int pthread_mutex_init(pthread_mutex_t* mutex, const pthread_mutexattr_t* attributes)
{
    *mutex = {{0, 0}, attributes && attributes->type == PTHREAD_MUTEX_RECURSIVE};
    return 0;
}
inline int pthread_mutex_destroy(pthread_mutex_t* mutex) { return mutex->state.owner ? EBUSY : 0; }
inline int pthread_mutex_lock(pthread_mutex_t* mutex) { return mutex->lock(), 0; }
inline int pthread_mutex_trylock(pthread_mutex_t* mutex) { return mutex->state.acquire(0, mutex->isRecursive) ? 0 : EBUSY; }
inline int pthread_mutex_unlock(pthread_mutex_t* mutex) { return mutex->unlock(), 0; }

inline int pthread_cond_init(pthread_cond_t* condition, const void*) { return condition->generation = 0; }
inline int pthread_cond_destroy(pthread_cond_t*) { return 0; }
inline int pthread_cond_signal(pthread_cond_t* condition) { return condition->notify(), 0; }
inline int pthread_cond_broadcast(pthread_cond_t* condition) { return condition->notify(), 0; }
inline int pthread_cond_wait(pthread_cond_t* condition, pthread_mutex_t* mutex) { return condition->await(*mutex, -1), 0; }
inline int pthread_cond_timedwait(pthread_cond_t* condition, pthread_mutex_t* mutex, const timespec* deadline)
{
    long nanoseconds = deadline->tv_sec * 1000000000 + deadline->tv_nsec - __belay_clock_nanoseconds(true);
    return condition->await(*mutex, nanoseconds < 0 ? 0 : nanoseconds) ? 0 : ETIMEDOUT;
}

inline int pthread_barrier_init(pthread_barrier_t* barrier, const void*, unsigned size) { return *barrier = {int(size), 0, 0}, 0; }
inline int pthread_barrier_destroy(pthread_barrier_t*) { return 0; }
inline int pthread_barrier_wait(pthread_barrier_t* barrier)
{
    if (++barrier->arrived < barrier->size) return __belay_wait_changed(&barrier->round, barrier->round, -1, "the other threads at a barrier"), 0;
    barrier->arrived = 0;
    ++barrier->round;
    return PTHREAD_BARRIER_SERIAL_THREAD;
}

// Declared, but not emulated.
extern "C" {
[[noreturn]] void pthread_exit(void* result);
int pthread_cancel(pthread_t thread);
int pthread_setname_np(pthread_t thread, const char* name);
}
