#include "geometry/solids/solid_tree.h"

#include "geometry/solids/solid_fit.h"

enum { BINS = 8, KEYS = 4 };

/* Below this depth ranges are halved, which ends within 32 more levels. */
enum { MOST_CHOSEN_SPLITS = SOLID_TREE_DEPTH - 33 };

typedef struct {
    solid_tree *tree;
    uint32_t *order; /* of the pieces that are no hulls */
    box3 *boxes;     /* of each piece */
    arena *arena;
} builder;

/* What a range is split by: the three coordinates of a centre, and size, which parts floors from
 * furniture. While a range has several parts, all the pieces of each have its keys, and stay together. */
static void keys_of(const builder *builder, uint32_t index, bool by_part, double keys[KEYS]) {
    const piece_set *set = &builder->tree->set;
    box3 box = by_part ? set->parts.items[set->pieces.items[index].part].box : builder->boxes[index];
    vec3 center = box3_center(box), size = box3_size(box);
    keys[0] = center.x;
    keys[1] = center.y;
    keys[2] = center.z;
    keys[3] = size.x + size.y + size.z;
}

typedef struct {
    double least[KEYS], scale[KEYS];
    box3 boxes[KEYS][BINS];
    double weights[KEYS][BINS];
} binning;

static size_t bin_of(const binning *bins, const double keys[KEYS], size_t key) {
    return (size_t)lesser((keys[key] - bins->least[key]) * bins->scale[key], BINS - 1);
}

static void fill_bins(const builder *builder, const uint32_t *range, size_t count, bool by_part,
                      binning *bins) {
    const piece_set *set = &builder->tree->set;
    double keys[KEYS], most[KEYS];
    for (size_t key = 0; key < KEYS; key++) {
        bins->least[key] = INFINITY;
        most[key] = -INFINITY;
    }
    for (size_t i = 0; i < count; i++) {
        keys_of(builder, range[i], by_part, keys);
        for (size_t key = 0; key < KEYS; key++) {
            bins->least[key] = lesser(bins->least[key], keys[key]);
            most[key] = greater(most[key], keys[key]);
        }
    }
    for (size_t key = 0; key < KEYS; key++) {
        bins->scale[key] = BINS / greater(most[key] - bins->least[key], 1e-100);
        for (size_t bin = 0; bin < BINS; bin++) {
            bins->boxes[key][bin] = BOX3_EMPTY;
            bins->weights[key][bin] = 0;
        }
    }
    for (size_t i = 0; i < count; i++) {
        const solid_part *part = &set->parts.items[set->pieces.items[range[i]].part];
        keys_of(builder, range[i], by_part, keys);
        for (size_t key = 0; key < KEYS; key++) {
            size_t bin = bin_of(bins, keys, key);
            bins->boxes[key][bin] = box3_union(bins->boxes[key][bin], builder->boxes[range[i]]);
            bins->weights[key][bin] += by_part && part->hull != NO_INDEX ? 1.0 / part->piece_count : 1;
        }
    }
}

/* Surface times weight, for the bins below each cut or, going the other way, for those from it on. */
static void add_side_costs(const binning *bins, size_t key, bool upper, double costs[BINS]) {
    box3 box = BOX3_EMPTY;
    double weight = 0;
    for (size_t step = 0; step + 1 < BINS; step++) {
        size_t bin = upper ? BINS - 1 - step : step;
        box = box3_union(box, bins->boxes[key][bin]);
        weight += bins->weights[key][bin];
        costs[upper ? bin : bin + 1] += weight > 0 ? weight * box3_area(box) : INFINITY;
    }
}

/* By the surface area heuristic. Gives how many come first, or 0 if the keys do not tell the range apart. */
static size_t split(const builder *builder, uint32_t *range, size_t count, bool by_part) {
    binning bins;
    fill_bins(builder, range, count, by_part, &bins);
    size_t best_key = 0, best_cut = 0, first = 0;
    double least = INFINITY, keys[KEYS];
    for (size_t key = 0; key < KEYS; key++) {
        double costs[BINS] = {0};
        add_side_costs(&bins, key, false, costs);
        add_side_costs(&bins, key, true, costs);
        for (size_t cut = 1; cut < BINS; cut++) {
            best_key = costs[cut] < least ? key : best_key;
            best_cut = costs[cut] < least ? cut : best_cut;
            least = lesser(least, costs[cut]);
        }
    }
    for (size_t i = 0; i < count; i++) {
        uint32_t index = range[i];
        keys_of(builder, index, by_part, keys);
        if (bin_of(&bins, keys, best_key) < best_cut) {
            range[i] = range[first];
            range[first++] = index;
        }
    }
    return first;
}

/* Moves the pieces of the first one's part to the front, and counts them. */
static size_t gather_part(const piece_set *set, uint32_t *range, size_t count) {
    size_t first = 1;
    for (size_t i = 1; i < count; i++) {
        uint32_t index = range[i];
        if (set->pieces.items[index].part == set->pieces.items[range[0]].part) {
            range[i] = range[first];
            range[first++] = index;
        }
    }
    return first;
}

static bool build_node(builder *builder, size_t at, uint32_t *range, size_t count, unsigned depth) {
    solid_tree *tree = builder->tree;
    const solid_part *part = &tree->set.parts.items[tree->set.pieces.items[range[0]].part];
    size_t of_part = gather_part(&tree->set, range, count);
    uint32_t whole = count == 1                                       ? range[0]
                     : of_part == count && count == part->piece_count ? part->hull
                                                                      : NO_INDEX;
    solid_node *node = &tree->nodes.items[at];
    *node = whole != NO_INDEX ? node_fit(&tree->set, &whole, 1, tree->origin)
                              : node_fit(&tree->set, range, count, tree->origin);
    node->piece = whole;
    node->child = count == 1 ? NO_INDEX : (uint32_t)tree->nodes.count;
    if (count == 1)
        return true;
    size_t first =
        count > 2 && depth < MOST_CHOSEN_SPLITS ? split(builder, range, count, of_part < count) : 0;
    if (first == 0)
        first = of_part < count && depth < MOST_CHOSEN_SPLITS ? of_part : count / 2;
    tree->nodes.count += 2;
    return (count < 4096 || budget_ok(builder->arena->budget)) &&
           build_node(builder, node->child, range, first, depth + 1) &&
           build_node(builder, node->child + 1, range + first, count - first, depth + 1);
}

bool solid_tree_index(solid_tree *tree, vec3 origin, arena *memory) {
    const piece_set *set = &tree->set;
    arena scratch = arena_make(memory->budget);
    builder builder = {tree, arena_new(&scratch, uint32_t, set->pieces.count),
                       arena_new(&scratch, box3, set->pieces.count), memory};
    size_t count = 0;
    for (uint32_t i = 0; builder.order && builder.boxes && i < set->pieces.count; i++) {
        builder.boxes[i] = pieces_box(set, &i, 1, &WORLD_BASIS, (vec3){0, 0, 0});
        builder.order[count] = i;
        count += !piece_is_hull(set, i);
    }
    tree->origin = origin;
    bool built = builder.order && builder.boxes && array_reserve(memory, &tree->nodes, 2 * count);
    tree->nodes.count = built && count > 0;
    built = built && (count == 0 || build_node(&builder, 0, builder.order, count, 0));
    arena_free(&scratch);
    return built;
}
