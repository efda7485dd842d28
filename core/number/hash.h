// Hashing points.
#ifndef VESICA_NUMBER_HASH_H
#define VESICA_NUMBER_HASH_H

#include "number/point.h"

#include <stdint.h>
#include <string.h>

/// Its high bits are well mixed.
static inline uint64_t point_hash(Point point)
{
    uint64_t bits[2];
    memcpy(bits, &(Point){point.x + 0.0, point.y + 0.0}, sizeof bits); // The sum turns -0 into 0.
    uint64_t hash = bits[0] * 0x9e3779b97f4a7c15u;
    return ((hash >> 32 | hash << 32) ^ bits[1]) * 0xd6e8feb86659fd93u;
}

#endif
