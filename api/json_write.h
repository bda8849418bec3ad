/* Values to JSON, written directly: several times quicker than building a tree to print. Each function
 * puts the comma that is due before what it writes. */
#pragma once

#include "base/text.h"
#include "geometry/body.h"

#define JSON_TYPE "application/json"

/* `bracket` is '{' or '[', and '}' or ']'. */
void write_open(text *out, char bracket);
void write_close(text *out, char bracket);

void write_key(text *out, const char *key);

/* Bytes that are not UTF-8 become U+FFFD. NULL is written as null. */
void write_string(text *out, const char *string);

/* A number that is not finite is written as null. */
void write_number(text *out, double number);

/* Text that is JSON already. */
void write_json(text *out, span json);

void write_numbers(text *out, const double *numbers, size_t count);
void write_point(text *out, vec2 point);
void write_chain(text *out, chain line);
void write_pose(text *out, pose pose, bool with_heading);

void write_open_field(text *out, const char *key, char bracket);
void write_string_field(text *out, const char *key, const char *string);
void write_number_field(text *out, const char *key, double number);
void write_flag_field(text *out, const char *key, bool flag);
