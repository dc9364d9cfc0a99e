/* Serves kmedians.h over the protocol of spec/conformance.md. Comments cite its clauses. */
#include "kmedians.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef enum { LLOYD, ASSIGN, MEDIAN, SELECT, DISTANCE, N_TASKS } Task;

/* C8.1 */
static const struct {
    const char *name, *bad_first_line;
} TASKS[N_TASKS] = {
    {"lloyd", "the first line must be n, d and k of at least 1, and max_iter of at least 0"},
    {"assign", "the first line must be n, d and k of at least 1"},
    {"median", "the first line must be n of at least 1"},
    {"select", "the first line must be n of at least 1, and a rank from 0 to n - 1"},
    {"distance", "the first line must be d of at least 1"},
};

/* Every task is read as n points and k centers of d coordinates. The values of median and select
 * are points with one coordinate and no center. The rows of distance are a point and a center. */
typedef struct {
    int n, d, k, max_iter, rank;
} Counts;

/* Reads the first line of a request (C8.1). Returns whether it is valid (C1.3). */
static int read_counts(Task task, Counts *c)
{
    int complete, has_centers = task != MEDIAN && task != SELECT;
    *c = (Counts){.n = 1, .d = 1, .k = has_centers};
    if (task == LLOYD)
        complete = scanf("%d %d %d %d", &c->n, &c->d, &c->k, &c->max_iter) == 4;
    else if (task == ASSIGN)
        complete = scanf("%d %d %d", &c->n, &c->d, &c->k) == 3;
    else if (task == MEDIAN)
        complete = scanf("%d", &c->n) == 1;
    else if (task == SELECT)
        complete = scanf("%d %d", &c->n, &c->rank) == 2;
    else
        complete = scanf("%d", &c->d) == 1;
    return complete && c->n >= 1 && c->d >= 1 && c->k >= has_centers && c->max_iter >= 0 &&
           c->rank >= 0 && c->rank < c->n;
}

/* This and the next three functions return NULL, or what is wrong. */
static const char *read_coordinates(double *values, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (scanf("%lf", &values[i]) != 1 || !isfinite(values[i]))
            return "a coordinate is missing or is not a finite number";
    return NULL;
}

/* C8.3 and 2.1 */
static const char *read_weights(double *weights, size_t n)
{
    double total = 0;
    for (size_t i = 0; i < n; i++) {
        if (scanf("%lf", &weights[i]) != 1 || !(weights[i] >= 0))
            return "a weight is missing or is not a number of at least 0";
        total += weights[i];
    }
    return total > 0 && isfinite(total) ? NULL : "the sum of the weights is 0 or is not finite";
}

/* C2.3 and C8.1. %.17g reads back as the same double (C2.4). */
static const char *reply(Task task, Counts c, double *points, double *centers,
                         const double *weights, size_t *labels)
{
    size_t n = (size_t)c.n, d = (size_t)c.d, k = (size_t)c.k;
    double value;
    if (task == LLOYD) {
        if (kmedians_lloyd_weighted(n, d, k, c.max_iter, points, weights, centers, labels,
                                    &value) < 0)
            return "out of memory";
    } else if (task == ASSIGN) {
        value = kmedians_assign(n, d, k, points, NULL, centers, labels);
    } else if (task == MEDIAN) {
        value = kmedians_median(n, points, weights);
        if (isnan(value))
            return "out of memory";
    } else if (task == SELECT) {
        value = kmedians_select(n, points, (size_t)c.rank);
    } else {
        value = kmedians_distance(d, points, centers);
    }

    if (task == LLOYD) {
        printf("centers");
        for (size_t i = 0; i < k * d; i++)
            printf(" %.17g", centers[i]);
        printf("\n");
    }
    if (task == LLOYD || task == ASSIGN) {
        printf("labels");
        for (size_t i = 0; i < n; i++)
            printf(" %zu", labels[i]);
        printf("\n");
    }
    if (task != ASSIGN)
        printf("%s %.17g\n", task == LLOYD ? "objective" : "value", value);
    printf("end\n");
    fflush(stdout); /* the next request is sent only after this reply arrives (C2.1) */
    return NULL;
}

/* Reads one request (C2.2) and answers it. */
static const char *serve(Task task, int weighted)
{
    Counts c;
    if (!read_counts(task, &c))
        return TASKS[task].bad_first_line;
    if (c.n > INT32_MAX / c.d || c.k > INT32_MAX / c.d)
        return "too many coordinates";
    size_t n = (size_t)c.n, nd = n * (size_t)c.d, kd = (size_t)c.k * (size_t)c.d;
    double *rows = calloc(nd + kd, sizeof *rows); /* the points, then the centers */
    double *weights = weighted ? calloc(n, sizeof *weights) : NULL;
    size_t *labels = calloc(n, sizeof *labels);
    const char *error = rows && labels && (weights || !weighted) ? NULL : "out of memory";
    if (!error)
        error = read_coordinates(rows, nd + kd);
    if (!error && weighted)
        error = read_weights(weights, n);
    if (!error)
        error = reply(task, c, rows, rows + nd, weights, labels);
    free(rows);
    free(weights);
    free(labels);
    return error;
}

/* Waits for the next word, and leaves it unread. */
static int input_ended(void)
{
    char next;
    return scanf(" %c", &next) != 1 || ungetc((unsigned char)next, stdin) == EOF;
}

int main(int argc, char **argv)
{
    Task task = LLOYD;
    while (argc > 1 && task < N_TASKS && strcmp(argv[1], TASKS[task].name) != 0)
        task++;
    int weighted = argc == 3 && !strcmp(argv[2], "weights") && (task == LLOYD || task == MEDIAN);
    if (task == N_TASKS || (argc > 2 && !weighted)) {
        fprintf(stderr, "usage: %s [lloyd [weights] | assign | median [weights] | select | "
                        "distance]\n", argv[0]);
        return 2;
    }
    for (long request = 0; !input_ended(); request++) {
        const char *error = serve(task, weighted);
        if (error) {
            fprintf(stderr, "request %ld: %s\n", request, error);
            return EXIT_FAILURE;
        }
    }
    return EXIT_SUCCESS;
}
