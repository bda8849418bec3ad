#include "api/demo.h"

#include "api/json_write.h"

#include <stdio.h>

#define LIMITS \
    "\"limits\": {\"speed\": 1.5, \"acceleration\": 0.8, \"turn_speed\": 1.2, \"turn_acceleration\": 1.5}"

const demo_robot demo_robots[] = {
    {"amr", "{\"radius\": 0.35, \"clearance\": 0.05, " LIMITS "}"},
    {"sweeper", "{\"radius\": 0.25, \"drive\": \"differential\", \"reverse\": false, " LIMITS "}"},
    {"pallet-mover",
     "{\"footprint\": [[-0.6, -0.4], [0.6, -0.4], [0.6, 0.4], [-0.6, 0.4]], \"drive\": \"translate\", " LIMITS
     "}"},
    {"forklift", "{\"footprint\": [[-0.4, -0.5], [1.6, -0.5], [1.6, 0.5], [-0.4, 0.5]], \"drive\": "
                 "\"differential\", " LIMITS "}"},
    {NULL, NULL},
};

static const char fixtures[] =
    "{\"id\": \"office\", \"wall\": {\"points\": [[0, 27], [9, 27], [9, 30]], \"thickness\": 0.2}},"
    "{\"id\": \"office-north\", \"wall\": {\"points\": [[9, 31.5], [9, 36]], \"thickness\": 0.2}},"
    "{\"id\": \"conveyor\", \"wall\": {\"points\": [[52, 6], [52, 16], [56, 20], [60, 20]], \"thickness\": "
    "0.9}},"
    "{\"id\": \"packing-table\", \"polygon\": [[55, 7], [58, 7], [58, 8.2], [55, 8.2]]},"
    "{\"id\": \"wrapper\", \"circle\": {\"center\": [52.5, 24], \"radius\": 1.1}},"
    "{\"id\": \"stray-pallet\", \"polygon\": [[6, 15], [7.1, 15.5], [6.77, 16.23], [5.67, 15.73]]}";

static const char places[] =
    "{\"dock-1\": [2, 4, 0], \"dock-2\": [2, 9, 0], \"dock-3\": [2, 14, 0],"
    "\"charger\": [2, 24, 0], \"office\": [4, 32, 0], \"packing\": [56.5, 10, -1.57],"
    "\"aisle-2\": [20, 9.3, 0], \"aisle-6\": [39, 24.5, 3.14], \"returns\": [50, 33, 1.57]}";

static void write_rack(text *out, int row, int bay) {
    char id[32];
    snprintf(id, sizeof id, "rack-%c%d", 'A' + bay, row + 1);
    double left = 12 + 19 * bay, right = left + 16, low = (30 + 38 * row) / 10.0,
           high = (42 + 38 * row) / 10.0;
    write_open(out, '{');
    write_string_field(out, "id", id);
    write_key(out, "polygon");
    write_chain(out, (chain){(vec2[]){{left, low}, {right, low}, {right, high}, {left, high}}, 4});
    write_close(out, '}');
}

static void write_column(text *out, int number) {
    char id[32];
    snprintf(id, sizeof id, "column-%d", number + 1);
    write_open(out, '{');
    write_string_field(out, "id", id);
    write_open_field(out, "circle", '{');
    write_key(out, "center");
    write_point(out, (vec2){8, 5 + 7 * number});
    write_number_field(out, "radius", 0.3);
    write_close(out, '}');
    write_close(out, '}');
}

void write_demo_scene(text *out) {
    text_add(out, "{\"boundary\":[[0,0],[60,0],[60,28],[54,36],[0,36]],\"obstacles\":[");
    for (int row = 0; row < 8; row++)
        for (int bay = 0; bay < 2; bay++)
            write_rack(out, row, bay);
    for (int column = 0; column < 3; column++)
        write_column(out, column);
    write_json(out, span_of(fixtures));
    write_close(out, ']');
    write_key(out, "places");
    write_json(out, span_of(places));
    write_close(out, '}');
}
