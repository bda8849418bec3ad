/* (1 + t^2) times a vector v turned by 2 atan t is (1 - t^2) v + 2 t v', where v' is v turned a quarter. The
 * coefficients below come from putting that into the orientation of three points. */
#include "geometry/slab/contact.h"

#include <gmp.h>

_Static_assert(GMP_NUMB_BITS == 64, "a contact's value is taken as two limbs");

contact contact_of_corner(segment rail, point corner, segment edge) {
    point along = point_sub(edge.b, edge.a);
    int64_t origin = point_cross(along, point_sub(rail.a, edge.a)), arm = point_cross(along, corner);
    int64_t slide = point_cross(along, point_sub(rail.b, rail.a));
    return (contact){{origin + arm, 2 * point_dot(along, corner), origin - arm}, {slide, 0, slide}};
}

contact contact_of_side(segment rail, segment side, point corner) {
    point along = point_sub(side.b, side.a), seen = point_sub(corner, rail.a);
    point travel = point_sub(rail.b, rail.a);
    int64_t offset = point_cross(along, side.a), arm = point_cross(along, seen);
    int64_t slide = point_cross(along, travel);
    return (contact){{arm - offset, -2 * point_dot(along, seen), -arm - offset},
                     {-slide, 2 * point_dot(along, travel), slide}};
}

static unsigned quadratic_signs(double c0, double c1, double c2, double low, double high) {
    double doubt = 0x1p-48 * (fabs(c0) + fabs(c1) + fabs(c2));
    double at_low = c0 + low * (c1 + low * c2), at_high = c0 + high * (c1 + high * c2);
    bool turns_back = (c1 + 2 * c2 * low) * (c1 + 2 * c2 * high) < 0;
    double extreme = turns_back ? c0 - c1 * c1 / (4 * c2) : at_low;
    return (greater(greater(at_low, at_high), extreme) >= -doubt ? MAY_BE_LEFT : 0U) |
           (lesser(lesser(at_low, at_high), extreme) < doubt ? MAY_BE_RIGHT : 0U);
}

/* It is linear in the share, so the rail's ends bound it. */
unsigned contact_signs(const contact *contact, int32_t first, int32_t last) {
    const int64_t *p = contact->p, *q = contact->q;
    double low = (double)first / QUARTER_TICKS, high = (double)last / QUARTER_TICKS;
    return quadratic_signs((double)p[0], (double)p[1], (double)p[2], low, high) |
           quadratic_signs((double)(p[0] + q[0]), (double)(p[1] + q[1]), (double)(p[2] + q[2]), low, high);
}

static int128 quadratic_at(const int64_t c[3], int64_t tick) {
    return (int128)c[0] * ((int64_t)QUARTER_TICKS * QUARTER_TICKS) + (int128)c[1] * (tick * QUARTER_TICKS) +
           (int128)c[2] * (tick * tick);
}

/* Quicker than a cast, and good to two units in the last place. */
static double roughly(int128 value) {
    int64_t high = (int64_t)(value >> 63), low = (int64_t)(value & INT64_MAX);
    return high == -1 ? (double)(int64_t)value : (double)high * 0x1p63 + (double)low;
}

static int128 slope_at(const int64_t c[3], int64_t tick) {
    return (int128)c[1] * QUARTER_TICKS + (int128)c[2] * (2 * tick);
}

contact_value contact_at(const contact *contact, int32_t tick) {
    int128 p = quadratic_at(contact->p, tick), q = quadratic_at(contact->q, tick);
    if (p == 0 && q == 0) {
        p = slope_at(contact->p, tick);
        q = slope_at(contact->q, tick);
    }
    if (p == 0 && q == 0) {
        p = contact->p[2];
        q = contact->q[2];
    }
    return (contact_value){p, q, q == 0 ? 0 : -roughly(p) / roughly(q)};
}

static int sign_of(int128 value) {
    return (value > 0) - (value < 0);
}

static void multiply_sizes(mp_limb_t product[4], int128 a, int128 b) {
    a = a < 0 ? -a : a;
    b = b < 0 ? -b : b;
    mpn_mul_n(product, (const mp_limb_t[]){(mp_limb_t)a, (mp_limb_t)(a >> 64)},
              (const mp_limb_t[]){(mp_limb_t)b, (mp_limb_t)(b >> 64)}, 2);
}

int contact_order_exactly(const contact_value *a, const contact_value *b) {
    int a_sign = -sign_of(a->p) * sign_of(a->q), b_sign = -sign_of(b->p) * sign_of(b->q);
    if (a_sign != b_sign)
        return a_sign > b_sign ? 1 : -1;
    mp_limb_t left[4], right[4];
    multiply_sizes(left, a->p, b->q);
    multiply_sizes(right, b->p, a->q);
    return a_sign * sign_of(mpn_cmp(left, right, 4));
}

typedef struct {
    double c[5];
    double *roots;
    size_t count;
} quartic;

#define FINEST_ROOT (0.25 / QUARTER_TICKS)

static double quartic_at(const quartic *self, double t) {
    const double *c = self->c;
    return c[0] + t * (c[1] + t * (c[2] + t * (c[3] + t * c[4])));
}

/* Newton's method, kept within a bracket on which the quartic rises or falls throughout. */
static void polish_root(quartic *self, double low, double high) {
    const double *c = self->c;
    double at_low = quartic_at(self, low), at_high = quartic_at(self, high);
    if ((at_low < 0) == (at_high < 0) || self->count == MOST_MEETINGS)
        return;
    double t = low + (high - low) * at_low / (at_low - at_high), step = 1;
    for (int tries = 0; tries < 40 && fabs(step) > FINEST_ROOT; tries++) {
        double value = quartic_at(self, t);
        *((value < 0) == (at_low < 0) ? &low : &high) = t;
        double next = t - value / (c[1] + t * (2 * c[2] + t * (3 * c[3] + t * 4 * c[4])));
        step = (next >= low && next <= high ? next : (low + high) / 2) - t;
        t += step;
    }
    self->roots[self->count++] = t * QUARTER_TICKS;
}

/* Halves the range until the Taylor terms at its middle show that it has no root, or at most one. */
static void isolate_roots(quartic *self, double low, double high) {
    const double *c = self->c;
    double t = (low + high) / 2, h = (high - low) / 2;
    double first = fabs(c[1] + t * (2 * c[2] + t * (3 * c[3] + t * 4 * c[4]))) * h;
    double second = fabs(c[2] + t * (3 * c[3] + t * 6 * c[4])) * h * h;
    double third = fabs(c[3] + t * 4 * c[4]) * h * h * h, fourth = fabs(c[4]) * h * h * h * h;
    if (fabs(quartic_at(self, t)) > first + second + third + fourth)
        return;
    if (first >= 2 * second + 3 * third + 4 * fourth || h < FINEST_ROOT) {
        polish_root(self, low, high);
        return;
    }
    isolate_roots(self, low, t);
    isolate_roots(self, t, high);
}

size_t contact_meetings(const contact *a, const contact *b, int32_t first, int32_t last,
                        double ticks[MOST_MEETINGS]) {
    quartic difference = {.roots = ticks};
    for (size_t i = 0; i < 3; i++)
        for (size_t j = 0; j < 3; j++)
            difference.c[i + j] += (double)a->p[i] * (double)b->q[j] - (double)b->p[i] * (double)a->q[j];
    isolate_roots(&difference, (double)first / QUARTER_TICKS, (double)last / QUARTER_TICKS);
    return difference.count;
}
