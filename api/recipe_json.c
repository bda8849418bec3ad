#include "api/recipe_json.h"

#include <stdlib.h>

static bool read_parameter(reader *reader, const json_t *object, const parameter *parameter, double *value,
                           vec2 *point) {
    const json_t *given = json_field(object, parameter->name);
    if (!given)
        return !parameter->required || read_required(reader, object, parameter->name);
    bool flag = false;
    size_t index = 0;
    if (parameter->type == PARAMETER_POINT)
        return read_point(reader, given, point) || fail_at_key(reader->err, parameter->name);
    if (parameter->type != PARAMETER_FLAG && parameter->type != PARAMETER_CHOICE) {
        range range = {parameter->least, parameter->most, parameter->above,
                       parameter->type == PARAMETER_WHOLE};
        return read_number_field(reader, object, parameter->name, range, value);
    }
    bool read = parameter->type == PARAMETER_FLAG
                    ? read_flag_field(reader, object, parameter->name, &flag)
                    : read_choice_field(reader, object, parameter->name, parameter->words, &index);
    *value = flag ? 1 : (double)index;
    return read;
}

/* `object` may be NULL. */
static bool read_parameters(reader *reader, json_t *object, recipe *recipe) {
    const planner *planner = recipe->planner;
    const char *known[MOST_PARAMETERS + 1] = {0};
    for (size_t i = 0; i < planner->parameter_count; i++)
        known[i] = planner->parameters[i].name;
    if (object && !read_object(reader, object, known))
        return false;
    for (size_t i = 0; i < planner->parameter_count; i++)
        if (!read_parameter(reader, object, &planner->parameters[i], &recipe->parameters[i], &recipe->point))
            return false;
    return true;
}

static bool read_weights(reader *reader, json_t *object, recipe *recipe) {
    static const char *const fields[] = {"length", "rotation", NULL};
    weights *weights = &recipe->weights;
    return read_object(reader, object, fields) &&
           read_number_field(reader, object, "length", DISTANCE, &weights->length) &&
           read_number_field(reader, object, "rotation", DISTANCE, &weights->rotation) &&
           (weights->length + weights->rotation >= 1e-9 || /* roadmaps keep costs in single precision */
            fail(reader->err, ERROR_INVALID, "at least one weight must be 1e-9 or more"));
}

bool read_recipe(reader *reader, const json_t *object, const robot *robot, recipe *recipe, bool *automatic) {
    const char *name = "auto";
    json_t *weights = json_field(object, "weights");
    if (!read_string_field(reader, object, "planner", &name))
        return false;
    *automatic = strcmp(name, "auto") == 0;
    if (!recipe_make(recipe, robot, name, reader->err))
        return fail_within(reader->err, "/%s", *automatic ? "robot" : "planner");
    return (read_parameters(reader, json_field(object, "params"), recipe) ||
            fail_within(reader->err, "/params")) &&
           (!weights || read_weights(reader, weights, recipe) || fail_within(reader->err, "/weights"));
}

/* One that is not set is null. */
static void write_value(text *out, const char *key, const parameter *parameter, double value) {
    if (parameter->type == PARAMETER_FLAG)
        write_flag_field(out, key, value != 0);
    else if (parameter->type == PARAMETER_CHOICE)
        write_string_field(out, key, parameter->words[(size_t)value]);
    else
        write_number_field(out, key, value);
}

void write_parameters(text *out, const recipe *recipe) {
    write_open(out, '{');
    for (size_t i = 0; i < recipe->planner->parameter_count; i++) {
        const parameter *parameter = &recipe->planner->parameters[i];
        if (parameter->type == PARAMETER_POINT) {
            write_key(out, parameter->name);
            write_point(out, recipe->point);
        } else {
            write_value(out, parameter->name, parameter, recipe->parameters[i]);
        }
    }
    write_close(out, '}');
}

void write_weights(text *out, const recipe *recipe) {
    write_open(out, '{');
    if (recipe->planner->shaped_by_weights && recipe->weights.length != 1)
        write_number_field(out, "length", recipe->weights.length);
    if (recipe->planner->shaped_by_weights && recipe->weights.rotation != recipe->robot->reach)
        write_number_field(out, "rotation", recipe->weights.rotation);
    write_close(out, '}');
}

static bool read_document(reader *from, span document, bool (*read)(reader *, json_t *, recipe *),
                          recipe *into) {
    json_t *value = json_parse(from, document, MOST_BODY_BYTES);
    bool done = value && read(from, value, into);
    json_decref(value);
    return done;
}

bool recipe_from_documents(reader *reader, const char *planner, span robot_document, span parameters,
                           span weights, recipe *recipe) {
    robot *shape = arena_new(reader->arena, robot, 1);
    if (!shape)
        return fail_memory(reader);
    return robot_from_document(reader, robot_document, shape) &&
           recipe_make(recipe, shape, planner, reader->err) &&
           read_document(reader, parameters, read_parameters, recipe) &&
           (weights.size == 0 || read_document(reader, weights, read_weights, recipe));
}

static void write_words(text *out, const char *key, const char *const *words) {
    write_open_field(out, key, '[');
    for (; *words; words++)
        write_string(out, *words);
    write_close(out, ']');
}

static void write_parameter(text *out, const parameter *parameter) {
    static const char *const types[] = {[PARAMETER_NUMBER] = "number",
                                        [PARAMETER_WHOLE] = "integer",
                                        [PARAMETER_FLAG] = "boolean",
                                        [PARAMETER_CHOICE] = "string",
                                        [PARAMETER_POINT] = "point"};
    write_open_field(out, parameter->name, '{');
    write_string_field(out, "type", types[parameter->type]);
    write_value(out, "default", parameter, parameter->preset);
    if (parameter->type == PARAMETER_NUMBER || parameter->type == PARAMETER_WHOLE) {
        write_number_field(out, parameter->above ? "exclusiveMinimum" : "minimum", parameter->least);
        write_number_field(out, "maximum", parameter->most);
    }
    if (parameter->words)
        write_words(out, "enum", parameter->words);
    if (parameter->required)
        write_flag_field(out, "required", true);
    write_string_field(out, "description", parameter->meaning);
    write_close(out, '}');
}

static void write_planner(text *out, const planner *planner) {
    write_open(out, '{');
    write_string_field(out, "name", planner->name);
    write_flag_field(out, "multi_query", planner->build != NULL);
    write_words(out, "robots", planner->robots);
    write_string_field(out, "guarantee", planner->guarantee);
    write_open_field(out, "params", '{');
    for (size_t i = 0; i < planner->parameter_count; i++)
        write_parameter(out, &planner->parameters[i]);
    write_close(out, '}');
    write_close(out, '}');
}

void write_planners(text *out) {
    write_open(out, '{');
    write_open_field(out, "planners", '[');
    for (size_t i = 0; i < planner_count; i++)
        write_planner(out, planners[i]);
    write_close(out, ']');
    write_close(out, '}');
}

static const char hex_digits[] = "0123456789abcdef";

void roadmap_id_print(uint64_t key, char id[ROADMAP_ID_ROOM]) {
    for (size_t i = 0; i < 16; i++)
        id[i] = hex_digits[key >> (60 - 4 * i) & 15];
    id[16] = '\0';
}

bool roadmap_id_parse(const char *id, uint64_t *key) {
    *key = strtoull(id, NULL, 16);
    return strspn(id, hex_digits) == 16 && !id[16];
}
