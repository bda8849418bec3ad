#include "base/decimal.h"
#include "tests/unit/fixture.h"

#include <stdio.h>

SUITE(decimal);

static const char *printed(double number) {
    static char text[DECIMAL_ROOM + 1];
    text[decimal_write(number, text)] = '\0';
    return text;
}

static int significant_digits(const char *text) {
    int seen = 0, count = 0;
    for (; *text && *text != 'e'; text++) {
        seen += *text >= '0' && *text <= '9' && (seen > 0 || *text != '0');
        count = *text >= '1' && *text <= '9' ? seen : count;
    }
    return count;
}

Test(decimal, prints_the_usual_numbers_plainly) {
    cr_expect_str_eq(printed(0.1), "0.1");
    cr_expect_str_eq(printed(-0.0), "0");
    cr_expect_str_eq(printed(-120), "-120");
    cr_expect_str_eq(printed(0.1 + 0.2), "0.30000000000000004");
    cr_expect_str_eq(printed(4100000.7), "4100000.7");
    cr_expect_str_eq(printed(0.00002), "0.00002");
    cr_expect_str_eq(printed(5e-324), "5e-324");
    cr_expect_str_eq(printed(-1.7976931348623157e308), "-1.7976931348623157e+308");
}

Test(decimal, reads_back_and_no_shorter_text_does) {
    rng rng = {1};
    for (int i = 0; i < 100000; i++) {
        double number = pow(10, rng_between(&rng, -7, 17));
        number = i % 3 == 0 ? round(number * 1000) / 1000 : i % 50 == 1 ? ldexp(1, i / 50 % 80 - 20) : number;
        const char *text = printed(number);
        char shorter[320];
        snprintf(shorter, sizeof shorter, "%.*g", significant_digits(text) - 1, number);
        if (strtod(text, NULL) != number || (significant_digits(text) > 1 && strtod(shorter, NULL) == number))
            cr_assert_fail("%.17g was printed as %s", number, text);
    }
}
