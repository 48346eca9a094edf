#pragma once
#include <bits/threading.h>

struct sem_t { int value; };

inline int sem_init(sem_t* semaphore, int, unsigned value) { return semaphore->value = value, 0; }
inline int sem_destroy(sem_t*) { return 0; }
inline int sem_post(sem_t* semaphore) { return ++semaphore->value, 0; }
inline int sem_getvalue(sem_t* semaphore, int* value) { return *value = semaphore->value, 0; }
inline int sem_wait(sem_t* semaphore)
{
    if (semaphore->value == 0) __belay_wait_changed(&semaphore->value, 0, -1, "a semaphore to be posted");
    return --semaphore->value, 0;
}
