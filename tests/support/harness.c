// Runs a program's tests under CUnit.
#include "support/harness.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static Task task;

Task *test_task(void)
{
    return &task;
}

static void empty_arena(void)
{
    arena_free(&task.arena);
}

int main(int argc, char **argv)
{
    if (argc < 1 || task_init(&task) != STATUS_OK || CU_initialize_registry() != CUE_SUCCESS)
        return EXIT_FAILURE;
    CU_pSuite suite = CU_add_suite_with_setup_and_teardown(argv[0], NULL, NULL, NULL, empty_arena);
    for (const Test *test = TESTS; test->name; test++)
        if (argc < 2 || strstr(test->name, argv[1])) // An argument picks tests by a part of their names.
            CU_add_test(suite, test->name, test->run);
    CU_basic_set_mode(CU_BRM_VERBOSE);
    bool passed = CU_basic_run_tests() == CUE_SUCCESS && CU_get_number_of_failures() == 0;
    CU_cleanup_registry();
    task_free(&task);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
