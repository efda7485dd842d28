// How a step of the core ends. The values are those of `vesica_status`.
#ifndef VESICA_BASE_STATUS_H
#define VESICA_BASE_STATUS_H

typedef enum {
    STATUS_OK,
    STATUS_NO_MEMORY,
    STATUS_BAD_INPUT,
    STATUS_BAD_ARGUMENT,
    STATUS_LIMIT,
    STATUS_CANCELLED,
    STATUS_NOT_CERTIFIED,
    STATUS_UNSUPPORTED,
    STATUS_IO,
} Status;

/// Returns from the calling function if `step` fails. The arena's owner cleans up.
#define TRY(step)                                                                                            \
    do {                                                                                                     \
        Status tried = (step);                                                                               \
        if (tried != STATUS_OK)                                                                              \
            return tried;                                                                                    \
    } while (0)

#endif
