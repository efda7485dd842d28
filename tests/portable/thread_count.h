// Counting the threads that a program's own code starts. It must be linked with --wrap=pthread_create.
#ifndef VESICA_TESTS_THREAD_COUNT_H
#define VESICA_TESTS_THREAD_COUNT_H

/// How many have started so far. At exit this is also printed, if $VESICA_COUNT_THREADS is set.
int threads_started(void);

#endif
