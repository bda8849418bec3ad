#include "tests/bench/plot.h"

#include <stdio.h>

enum {
    WIDTH = 420,
    HEIGHT = 300,
    LEFT = 62,
    TOP = 30,
    INNER_WIDTH = 340,
    INNER_HEIGHT = 220,
    LEGEND_ROW = 20
};

static const char *const colours[] = {"#1558b0", "#d9822b", "#1a9850", "#c2417f",
                                      "#8f4fc9", "#159a8c", "#7a8b1f", "#47505a"};

static vec2 scaled(const plot *plot, vec2 point) {
    return (vec2){plot->x.logarithmic ? log10(point.x) : point.x,
                  plot->y.logarithmic ? log10(point.y) : point.y};
}

static box2 range_of(const plot *plot) {
    box2 range = BOX_EMPTY;
    for (size_t line = 0; line < plot->line_count; line++) {
        for (size_t i = 0; i < plot->lines[line].points.count; i++) {
            vec2 point = scaled(plot, plot->lines[line].points.points[i]);
            range = isfinite(point.x + point.y) ? box_with(range, point) : range;
        }
    }
    range = range.min.x <= range.max.x ? range : (box2){{0, 0}, {1, 1}};
    vec2 margin = vec_add(vec_scale(box_size(range), 0.05), (vec2){1e-6, 1e-6});
    return (box2){vec_sub(range.min, margin), vec_add(range.max, margin)};
}

static vec2 on_page(box2 range, vec2 point) {
    return (vec2){LEFT + INNER_WIDTH * (point.x - range.min.x) / box_size(range).x,
                  TOP + INNER_HEIGHT * (range.max.y - point.y) / box_size(range).y};
}

static void write_tick(FILE *file, box2 range, bool upright, double at, double label) {
    vec2 page = on_page(range, (vec2){at, at});
    if (upright)
        fprintf(file,
                "<path d=\"M%d %.1fh%d\" stroke=\"#e1e4e8\"/><text x=\"%d\" y=\"%.1f\" "
                "text-anchor=\"end\">%g</text>\n",
                LEFT, page.y, INNER_WIDTH, LEFT - 6, page.y + 4, label);
    else
        fprintf(file, "<path d=\"M%.1f %dv%d\" stroke=\"#e1e4e8\"/><text x=\"%.1f\" y=\"%d\">%g</text>\n",
                page.x, TOP, INNER_HEIGHT, page.x, TOP + INNER_HEIGHT + 16, label);
}

/* At 1, 2 and 5 times a power of ten. */
static void write_ticks(FILE *file, box2 range, bool upright, bool logarithmic) {
    static const double leads[] = {1, 2, 5};
    double low = upright ? range.min.y : range.min.x, high = upright ? range.max.y : range.max.x;
    double step = pow(10, floor(log10((high - low) / 3)));
    step *= (high - low) / step > 16 ? 5 : (high - low) / step > 7 ? 2 : 1;
    for (long i = lround(ceil(low / step)); !logarithmic && (double)i * step <= high; i++)
        write_tick(file, range, upright, (double)i * step, (double)i * step);
    for (long power = lround(floor(low)); logarithmic && (double)power <= high; power++)
        for (size_t i = 0; i < (high - low > 2.5 ? 1U : 3U); i++)
            if ((double)power + log10(leads[i]) >= low && (double)power + log10(leads[i]) <= high)
                write_tick(file, range, upright, (double)power + log10(leads[i]),
                           leads[i] * pow(10, (double)power));
}

static void write_line(FILE *file, const plot *plot, box2 range, size_t index) {
    chain points = plot->lines[index].points;
    for (int dots = 0; dots < 2; dots++) {
        fprintf(file, "<path fill=\"none\" stroke-linecap=\"round\" stroke=\"%s\" stroke-width=\"%d\" d=\"",
                colours[index % 8], dots ? 6 : 2);
        for (size_t i = 0, drawn = 0; i < points.count; i++) {
            vec2 page = on_page(range, scaled(plot, points.points[i]));
            if (isfinite(page.x + page.y))
                fprintf(file, "%c%.1f %.1f%s", dots || drawn++ == 0 ? 'M' : 'L', page.x, page.y,
                        dots ? "h0" : "");
        }
        fputs("\"/>\n", file);
    }
}

static void write_plot(FILE *file, const plot *plot, size_t index) {
    box2 range = range_of(plot);
    fprintf(file,
            "<g transform=\"translate(%zu)\">\n<text x=\"%d\" y=\"18\" font-weight=\"bold\">%s</text>\n",
            index * WIDTH, LEFT + INNER_WIDTH / 2, plot->title);
    fprintf(file,
            "<text x=\"%d\" y=\"%d\">%s</text>\n<text transform=\"translate(16 %d) rotate(-90)\">%s</text>\n",
            LEFT + INNER_WIDTH / 2, TOP + INNER_HEIGHT + 36, plot->x.title, TOP + INNER_HEIGHT / 2,
            plot->y.title);
    write_ticks(file, range, false, plot->x.logarithmic);
    write_ticks(file, range, true, plot->y.logarithmic);
    fprintf(file, "<path d=\"M%d %dv%dh%d\" fill=\"none\" stroke=\"#47505a\"/>\n", LEFT, TOP, INNER_HEIGHT,
            INNER_WIDTH);
    for (size_t line = 0; line < plot->line_count; line++)
        write_line(file, plot, range, line);
    fputs("</g>\n", file);
}

bool plots_write(const char *path, const plot *plots, size_t count) {
    FILE *file = fopen(path, "w");
    if (!file)
        return false;
    size_t columns = 2 * count, rows = (plots->line_count + columns - 1) / columns;
    fprintf(
        file,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %zu %zu\" font-family=\"sans-serif\" "
        "font-size=\"12\" "
        "text-anchor=\"middle\" fill=\"#24292f\">\n<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n",
        count * WIDTH, HEIGHT + rows * LEGEND_ROW + 6);
    for (size_t i = 0; i < count; i++)
        write_plot(file, &plots[i], i);
    for (size_t i = 0; i < plots->line_count; i++) {
        size_t x = LEFT + i % columns * (count * WIDTH - LEFT) / columns,
               y = HEIGHT + 8 + i / columns * LEGEND_ROW;
        fprintf(file,
                "<path d=\"M%zu %zuh18\" stroke=\"%s\" stroke-width=\"3\"/><text x=\"%zu\" y=\"%zu\" "
                "text-anchor=\"start\">%s</text>\n",
                x, y, colours[i % 8], x + 24, y + 4, plots->lines[i].name);
    }
    fputs("</svg>\n", file);
    return fclose(file) == 0;
}
