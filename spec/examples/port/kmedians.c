/* Lloyd's iteration for k-medians in C99: clause 7 of spec/kmedians.md with even="midpoint",
 * empty="farthest" and tol 0. Numbers in comments are clauses.
 *
 * Exactness. The specification computes over the reals (2.2), and this port computes in double.
 * Where no distance or objective rounds (C5.1 of spec/conformance.md), as with moderate whole
 * numbers, it returns the reference's bits. Elsewhere a near tie can fall the other way, so the run
 * can end at other centers; the result is still correct for precision float64 (clause 6), provided
 * that no distance overflows. This needs IEEE 754 doubles: no -ffast-math, no x87 excess precision.
 */
#include "kmedians.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    size_t n, d, k;
    const double *points, *weights;
} Problem;

typedef struct {
    double value, weight; /* value is first, so that ascending() sorts these too */
} Item;

static double weight(const double *weights, size_t i)
{
    return weights ? weights[i] : 1;
}

/* 3.1 */
double kmedians_distance(size_t d, const double *a, const double *b)
{
    double sum = 0;
    for (size_t t = 0; t < d; t++)
        sum += fabs(a[t] - b[t]);
    return sum;
}

/* 7.1 and 3.2 */
double kmedians_assign(size_t n, size_t d, size_t k, const double *points, const double *weights,
                       const double *centers, size_t *labels)
{
    double objective = 0;
    for (size_t i = 0; i < n; i++) {
        double least = INFINITY;
        labels[i] = 0;
        for (size_t j = 0; j < k; j++) {
            double to_j = kmedians_distance(d, points + i * d, centers + j * d);
            if (to_j < least) { /* strictly, so that a tie keeps the lowest index */
                least = to_j;
                labels[i] = j;
            }
        }
        objective += weight(weights, i) * least;
    }
    return objective;
}

static int ascending(const void *left, const void *right)
{
    double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

/* 4.1 */
double kmedians_select(size_t n, double *values, size_t rank)
{
    qsort(values, n, sizeof *values, ascending);
    return values[rank];
}

/* 4.2 and 7.2, for items of positive total weight. Sorts the items. */
static double median(Item *items, size_t count)
{
    qsort(items, count, sizeof *items, ascending);
    double total = 0;
    for (size_t i = 0; i < count; i++)
        total += items[i].weight;
    /* The weight so far is doubled, because halving a subnormal total would round (6.1). */
    size_t at = 0;
    double so_far = items[0].weight;
    while (2 * so_far < total)
        so_far += items[++at].weight;
    double lower = items[at].value;
    while (2 * so_far <= total && at + 1 < count)
        so_far += items[++at].weight;
    double upper = items[at].value;
    /* Either form rounds once here. Always halving first would round subnormal values twice. */
    double sum = lower + upper;
    return isinf(sum) ? lower / 2 + upper / 2 : sum / 2;
}

double kmedians_median(size_t n, const double *values, const double *weights)
{
    Item *items = calloc(n, sizeof *items);
    if (!items)
        return NAN;
    for (size_t i = 0; i < n; i++)
        items[i] = (Item){values[i], weight(weights, i)};
    double result = median(items, n);
    free(items);
    return result;
}

/* 3.3. Chains the rows of each cluster, so that an update need not search for them: first[j] is
 * the first row of cluster j, after[i] is the row that follows row i, and n stands for none. */
static void chain(Problem p, const size_t *labels, size_t *first, size_t *after)
{
    for (size_t j = 0; j < p.k; j++)
        first[j] = p.n;
    for (size_t i = p.n; i-- > 0;) {
        if (weight(p.weights, i) > 0) {
            after[i] = first[labels[i]];
            first[labels[i]] = i;
        }
    }
}

/* 7.2. column has room for n items. */
static void update(Problem p, const size_t *first, const size_t *after, double *centers,
                   Item *column)
{
    for (size_t j = 0; j < p.k; j++) {
        for (size_t t = 0; t < p.d; t++) {
            size_t count = 0;
            for (size_t i = first[j]; i < p.n; i = after[i])
                column[count++] = (Item){p.points[i * p.d + t], weight(p.weights, i)};
            if (count > 0)
                centers[j * p.d + t] = median(column, count);
        }
    }
}

/* 7.3. gaps has room for n values. A point of weight zero gets the gap 0, so it is never taken. */
static void refill(Problem p, const size_t *labels, const size_t *first, double *centers,
                   double *gaps)
{
    for (size_t i = 0; i < p.n; i++) {
        double gap = kmedians_distance(p.d, p.points + i * p.d, centers + labels[i] * p.d);
        gaps[i] = weight(p.weights, i) > 0 ? gap : 0;
    }
    for (size_t j = 0; j < p.k; j++) {
        if (first[j] < p.n)
            continue;
        size_t farthest = 0;
        for (size_t i = 1; i < p.n; i++)
            if (gaps[i] > gaps[farthest]) /* strictly, so that a tie keeps the first row */
                farthest = i;
        if (gaps[farthest] == 0)
            continue;
        memcpy(centers + j * p.d, p.points + farthest * p.d, p.d * sizeof *centers);
        for (size_t i = 0; i < p.n; i++)
            gaps[i] = fmin(gaps[i], kmedians_distance(p.d, p.points + i * p.d, centers + j * p.d));
    }
}

/* Not memcmp, because -0.0 is 0.0 (2.1). */
static int equal(const double *a, const double *b, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (a[i] != b[i])
            return 0;
    return 1;
}

/* 7.4 */
int kmedians_lloyd_weighted(size_t n, size_t d, size_t k, int max_iter, const double *points,
                            const double *weights, double *centers, size_t *labels,
                            double *objective)
{
    Problem p = {n, d, k, points, weights};
    double *next = calloc(k * d, sizeof *next), *gaps = calloc(n, sizeof *gaps);
    size_t *first = calloc(k, sizeof *first), *after = calloc(n, sizeof *after);
    Item *column = calloc(n, sizeof *column);
    int n_iter = -1;
    if (next && gaps && first && after && column) {
        *objective = kmedians_assign(n, d, k, points, weights, centers, labels);
        for (n_iter = 0; n_iter < max_iter; n_iter++) {
            memcpy(next, centers, k * d * sizeof *next);
            chain(p, labels, first, after);
            update(p, first, after, next, column);
            refill(p, labels, first, next, gaps);
            if (equal(next, centers, k * d))
                break;
            memcpy(centers, next, k * d * sizeof *next);
            *objective = kmedians_assign(n, d, k, points, weights, centers, labels);
        }
    }
    free(next);
    free(gaps);
    free(first);
    free(after);
    free(column);
    return n_iter;
}

int kmedians_lloyd(size_t n, size_t d, size_t k, int max_iter, const double *points,
                   double *centers, size_t *labels, double *objective)
{
    return kmedians_lloyd_weighted(n, d, k, max_iter, points, NULL, centers, labels, objective);
}
