#ifndef KMEDIANS_H
#define KMEDIANS_H

#include <stddef.h>

/* Runs clause 7 from the given centers, and leaves the last state in centers, labels and objective.
 *
 * points holds n rows and centers k rows, each of d finite coordinates; labels has room for n.
 * n, d and k are at least 1. Returns n_iter, or -1 with nothing changed if memory ran out. */
int kmedians_lloyd(size_t n, size_t d, size_t k, int max_iter, const double *points,
                   double *centers, size_t *labels, double *objective);

/* The same with a weight for each point. Here and below, weights may be NULL, which makes each 1.
 * Otherwise none is negative, and their sum is positive and finite. */
int kmedians_lloyd_weighted(size_t n, size_t d, size_t k, int max_iter, const double *points,
                            const double *weights, double *centers, size_t *labels,
                            double *objective);

/* Labels each point with its nearest center (7.1). Returns the objective (3.2). */
double kmedians_assign(size_t n, size_t d, size_t k, const double *points, const double *weights,
                       const double *centers, size_t *labels);

/* The midpoint of the median interval of n >= 1 values (4.2, 7.2), or NaN if memory ran out. */
double kmedians_median(size_t n, const double *values, const double *weights);

/* The value of a rank below n (4.1). Reorders the values. */
double kmedians_select(size_t n, double *values, size_t rank);

/* The L1 distance of two rows (3.1). */
double kmedians_distance(size_t d, const double *a, const double *b);

#endif
