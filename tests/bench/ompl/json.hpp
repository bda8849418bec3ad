// Checked reads of jansson values. Documents are never freed: the program is one short run.
#pragma once

#include <jansson.h>

#include <stdexcept>
#include <string>
#include <vector>

inline json_t *loadJson(const std::string &path) {
    json_error_t error;
    json_t *document = json_load_file(path.c_str(), 0, &error);
    if (!document)
        throw std::runtime_error(path + ": " + error.text);
    return document;
}

inline json_t *member(const json_t *object, const std::string &key) {
    json_t *value = json_object_get(object, key.c_str());
    if (!value)
        throw std::runtime_error("missing \"" + key + "\"");
    return value;
}

// An absent array has no elements.
inline std::vector<json_t *> elements(const json_t *array) {
    std::vector<json_t *> result;
    for (size_t i = 0; i < json_array_size(array); i++)
        result.push_back(json_array_get(array, i));
    return result;
}

inline std::vector<double> numbers(const json_t *array, size_t count) {
    std::vector<double> result;
    for (const json_t *value : elements(array))
        if (json_is_number(value))
            result.push_back(json_number_value(value));
    if (result.size() != count || json_array_size(array) != count)
        throw std::runtime_error("expected a list of " + std::to_string(count) + " numbers");
    return result;
}
