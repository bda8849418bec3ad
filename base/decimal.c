#include "base/decimal.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

__extension__ typedef unsigned __int128 uint128;

/* The number is digits / 10^places. */
typedef struct {
    uint64_t digits;
    int places;
} decimal;

static uint64_t power_of_five(int exponent) {
    uint64_t power = 1;
    for (uint64_t base = 5; exponent > 0; exponent >>= 1, base *= base)
        power *= exponent & 1 ? base : 1;
    return power;
}

/* For a number in [1e-5, 1e15). All that lies within half a unit in the last place of it reads back as
 * it. That interval is scaled to 17 or 18 digits, exactly, in 128 bits; then digits are dropped for as
 * long as the interval still holds a whole number. Its ends are never whole numbers in this range. */
static decimal shortest(double number) {
    uint64_t bits;
    memcpy(&bits, &number, sizeof bits);
    uint64_t fraction = bits & ((UINT64_C(1) << 52) - 1), quarters = (fraction | UINT64_C(1) << 52) << 2;
    int exponent = (int)(bits >> 52) - 1023;
    int places = 16 - (int)floor(exponent * 0.30102999566398120), shift = 54 - exponent - places;
    uint128 scale = power_of_five(places);
    uint64_t low = (uint64_t)((quarters - (fraction == 0 ? 1 : 2)) * scale >> shift);
    uint64_t high = (uint64_t)((quarters + 2) * scale >> shift);
    uint64_t doubled = (uint64_t)(quarters * scale >> (shift - 1)), digits = doubled >> 1;
    bool round_up = doubled & 1;
    for (; places > 0 && high / 10 > low / 10; places--) {
        round_up = digits % 10 >= 5;
        digits /= 10;
        low /= 10;
        high /= 10;
    }
    return (decimal){digits + (digits == low || (round_up && digits < high)), places};
}

static size_t write_plain(decimal value, char *out) {
    char text[DECIMAL_ROOM], *end = text + sizeof text, *at = end;
    for (int written = 0; value.digits > 0 || written <= value.places; written++) {
        if (written == value.places && written > 0)
            *--at = '.';
        *--at = (char)('0' + value.digits % 10);
        value.digits /= 10;
    }
    memcpy(out, at, (size_t)(end - at));
    return (size_t)(end - at);
}

static size_t write_by_trial(double number, char *out) {
    int length = 0;
    for (int precision = 1; precision <= 17; precision++) {
        length = snprintf(out, DECIMAL_ROOM, "%.*g", precision, number);
        if (strtod(out, NULL) == number)
            break;
    }
    return (size_t)length;
}

size_t decimal_write(double number, char out[DECIMAL_ROOM]) {
    double size = fabs(number);
    if (size != 0 && !(size >= 1e-5 && size < 1e15))
        return write_by_trial(number, out);
    size_t sign = number < 0;
    out[0] = '-';
    return sign +
           write_plain(size == floor(size) ? (decimal){(uint64_t)size, 0} : shortest(size), out + sign);
}
