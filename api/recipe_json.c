#include "api/recipe_json.h"

#include <stdlib.h>

static bool read_parameters(reader *reader, json_t *object, recipe *recipe) {
    const planner *planner = recipe->planner;
    const char *known[MOST_PARAMETERS + 1] = {0};
    for (size_t i = 0; i < planner->parameter_count; i++)
        known[i] = planner->parameters[i].name;
    if (!read_object(reader, object, known))
        return false;
    for (size_t i = 0; i < planner->parameter_count; i++) {
        const parameter *parameter = &planner->parameters[i];
        range range = {parameter->least, parameter->most, .whole = parameter->whole};
        if (!read_number_field(reader, object, parameter->name, range, &recipe->parameters[i]))
            return false;
    }
    return true;
}

bool read_recipe(reader *reader, const json_t *object, const robot *robot, recipe *recipe, bool *automatic) {
    const char *name = "auto";
    json_t *parameters = json_field(object, "params");
    if (!read_string_field(reader, object, "planner", &name))
        return false;
    *automatic = strcmp(name, "auto") == 0;
    if (!recipe_make(recipe, robot, name, reader->err))
        return fail_within(reader->err, "/%s", *automatic ? "robot" : "planner");
    return !parameters || read_parameters(reader, parameters, recipe) || fail_within(reader->err, "/params");
}

void write_parameters(text *out, const recipe *recipe) {
    write_open(out, '{');
    for (size_t i = 0; i < recipe->planner->parameter_count; i++)
        write_number_field(out, recipe->planner->parameters[i].name, recipe->parameters[i]);
    write_close(out, '}');
}

bool recipe_from_documents(reader *reader, const char *planner, span robot_document, span parameters,
                           recipe *recipe) {
    robot *shape = arena_new(reader->arena, robot, 1);
    if (!shape)
        return fail_memory(reader);
    if (!robot_from_document(reader, robot_document, shape) ||
        !recipe_make(recipe, shape, planner, reader->err))
        return false;
    json_t *values = json_parse(reader, parameters, MOST_BODY_BYTES);
    bool read = values && read_parameters(reader, values, recipe);
    json_decref(values);
    return read;
}

static void write_planner(text *out, const planner *planner) {
    write_open(out, '{');
    write_string_field(out, "name", planner->name);
    write_flag_field(out, "multi_query", planner->build != NULL);
    write_open_field(out, "robots", '[');
    for (const char *const *robot = planner->robots; *robot; robot++)
        write_string(out, *robot);
    write_close(out, ']');
    write_string_field(out, "guarantee", planner->guarantee);
    write_open_field(out, "params", '{');
    for (size_t i = 0; i < planner->parameter_count; i++) {
        const parameter *parameter = &planner->parameters[i];
        write_open_field(out, parameter->name, '{');
        write_string_field(out, "type", parameter->whole ? "integer" : "number");
        write_number_field(out, "default", parameter->preset);
        write_number_field(out, "minimum", parameter->least);
        write_number_field(out, "maximum", parameter->most);
        write_string_field(out, "description", parameter->meaning);
        write_close(out, '}');
    }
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
