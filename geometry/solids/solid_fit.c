#include "geometry/solids/solid_fit.h"

/* Many roundings to single precision, as a share of the numbers rounded. */
#define BLUR 2e-6

/* Pairs of directions are tried among so many of a piece's corners: all of a box's. */
enum { MOST_TRIED_CORNERS = 8 };

box3 pieces_box(const piece_set *set, const uint32_t *pieces, size_t count, const basis *basis, vec3 origin) {
    box3 all = BOX3_EMPTY;
    for (size_t i = 0; i < count; i++) {
        const piece *piece = &set->pieces.items[pieces[i]];
        box3 own = BOX3_EMPTY;
        for (size_t j = 0; j < piece->count; j++)
            own = box3_with(own, basis_into(basis, vec3_sub(piece_corner(set, piece, j), origin)));
        all = box3_union(all, box3_grown(own, piece->radius));
    }
    return all;
}

typedef struct {
    const piece_set *set;
    const uint32_t *pieces;
    size_t count;
    vec3 origin;
    basis basis;
    box3 box;
    bool aligned;
} fitting;

/* The world's axes are quicker to test, so others must be clearly better. */
static void try_basis(fitting *fit, basis tried) {
    box3 box = pieces_box(fit->set, fit->pieces, fit->count, &tried, fit->origin);
    if (box3_area(box) < box3_area(fit->box) * (fit->aligned ? 0.9999 : 1)) {
        fit->basis = tried;
        fit->box = box;
        fit->aligned = false;
    }
}

/* Along a triangle's middle side: half of a rectangle has that for one of the rectangle's. */
static basis basis_of_triangle(const piece_set *set, const piece *piece, double *area) {
    vec3 sides[3];
    double squares[3];
    for (size_t i = 0; i < 3; i++) {
        sides[i] = vec3_sub(piece_corner(set, piece, (i + 1) % 3), piece_corner(set, piece, i));
        squares[i] = vec3_dot(sides[i], sides[i]);
    }
    size_t middle = (squares[0] < squares[1]) != (squares[0] < squares[2])   ? 0
                    : (squares[1] < squares[0]) != (squares[1] < squares[2]) ? 1
                                                                             : 2;
    double own = vec3_length(vec3_cross(sides[0], sides[1]));
    if (own <= *area)
        return WORLD_BASIS;
    *area = own;
    return basis_spanning(sides[middle], sides[(middle + 1) % 3]);
}

static void try_largest_triangle(fitting *fit) {
    basis best = WORLD_BASIS;
    double largest = 0;
    for (size_t i = 0; i < fit->count; i += 1 + fit->count / 64) {
        const piece *piece = &fit->set->pieces.items[fit->pieces[i]];
        double before = largest;
        basis own = piece->count >= 3 ? basis_of_triangle(fit->set, piece, &largest) : best;
        best = largest > before ? own : best;
    }
    try_basis(fit, best);
}

static void try_corner_pairs(fitting *fit, const piece *piece) {
    size_t count = piece->count < MOST_TRIED_CORNERS ? piece->count : MOST_TRIED_CORNERS;
    vec3 first = piece_corner(fit->set, piece, 0);
    for (size_t i = 1; i < count; i++)
        for (size_t j = 1; j < count; j++)
            if (i != j)
                try_basis(fit, basis_spanning(vec3_sub(piece_corner(fit->set, piece, i), first),
                                              vec3_sub(piece_corner(fit->set, piece, j), first)));
}

/* Whether the piece has a corner at each of the box's. */
static bool fills(const fitting *fit, const piece *piece, double tolerance) {
    vec3 center = box3_center(fit->box), half = vec3_scale(box3_size(fit->box), 0.5);
    unsigned met = 0;
    for (size_t i = 0; i < piece->count; i++) {
        vec3 p = vec3_sub(basis_into(&fit->basis, vec3_sub(piece_corner(fit->set, piece, i), fit->origin)),
                          center);
        if (vec3_distance((vec3){fabs(p.x), fabs(p.y), fabs(p.z)}, half) <= tolerance)
            met |= 1U << ((p.x > 0) + 2 * (p.y > 0) + 4 * (p.z > 0));
    }
    return met == 255;
}

static void store(vec3 v, float result[3]) {
    result[0] = (float)v.x;
    result[1] = (float)v.y;
    result[2] = (float)v.z;
}

static double blur_of(box3 box) {
    return BLUR * (vec3_length(box3_center(box)) + vec3_length(box3_size(box)));
}

solid_node node_fit(const piece_set *set, const uint32_t *pieces, size_t count, vec3 origin) {
    fitting fit = {
        set, pieces, count, origin, WORLD_BASIS, pieces_box(set, pieces, count, &WORLD_BASIS, origin), true};
    const piece *only = count == 1 ? &set->pieces.items[pieces[0]] : NULL;
    if (!only || only->count == 3)
        try_largest_triangle(&fit);
    else if (!fills(&fit, only, blur_of(fit.box) / 2))
        try_corner_pairs(&fit, only);
    vec3 center = box3_center(fit.box), half = vec3_scale(box3_size(fit.box), 0.5);
    solid_node node = {
        .blur = (float)blur_of(fit.box),
        .reach = (float)vec3_length(vec3_add((vec3){fabs(center.x), fabs(center.y), fabs(center.z)}, half)),
        .aligned = fit.aligned,
        .filled = only && fills(&fit, only, blur_of(fit.box) / 2),
        .round = only && only->radius > 0};
    store(basis_out_of(&fit.basis, center), node.center);
    store(half, node.half);
    for (size_t i = 0; i < 3; i++)
        store(fit.basis.axis[i], node.axes[i]);
    return node;
}
