#include "base/hash.h"

#include <string.h>
#include <xxhash.h>

uint64_t hash_bytes(uint64_t seed, const void *bytes, size_t size) {
    return XXH3_64bits_withSeed(bytes, size, seed);
}

uint64_t hash_string(uint64_t seed, const char *string) {
    return hash_bytes(seed, string, strlen(string));
}

uint64_t hash_number(uint64_t seed, double number) {
    number += 0.0; /* -0 becomes 0 */
    return hash_bytes(seed, &number, sizeof number);
}

uint64_t hash_doubles(uint64_t seed, const void *doubles, size_t size) {
    double block[256];
    for (size_t done = 0; done < size; done += sizeof block) {
        size_t taken = size - done < sizeof block ? size - done : sizeof block;
        memcpy(block, (const char *)doubles + done, taken);
        for (size_t i = 0; i < taken / sizeof(double); i++)
            block[i] += 0.0;
        seed = hash_bytes(seed, block, taken);
    }
    return seed;
}
