// Stands between a program and pthread_create.
#include "thread_count.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

typedef int Create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *), void *user);

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names
Create __real_pthread_create;
// The linker refuses a hidden one, since shared libraries call pthread_create too. They are not counted.
__attribute__((visibility("default"))) Create __wrap_pthread_create;

static atomic_int started;

int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *),
                          void *user)
{
    int error = __real_pthread_create(thread, attributes, run, user);
    started += !error;
    return error;
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

int threads_started(void)
{
    return started;
}

__attribute__((destructor)) static void report(void)
{
    if (getenv("VESICA_COUNT_THREADS"))
        (void)fprintf(stderr, "threads started: %d\n", threads_started());
}
