/* The cells of hhnet without their synapses, written for the vectoriser: squid CELLS LENGTH_MS
   Units are mV, ms, pA, nS and pF. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define STEP 0.01
#define RECORDED 4

static void advance(int cells, double t, double *restrict vs, double *restrict ms, double *restrict hs, double *restrict ns,
                    const double *restrict onset, const double *restrict amplitude)
{
    for (int i = 0; i < cells; i++) {
        double v = vs[i], m = ms[i], h = hs[i], n = ns[i];
        double x = (v + 40) / 10, y = (v + 55) / 10;
        double current = 3 * (-54.3 - v) + 1200 * m * m * m * h * (50 - v) + 360 * n * n * n * n * (-77 - v);
        vs[i] = v + STEP * (current + amplitude[i] * (t >= onset[i])) / 10;
        ms[i] = m + STEP * ((1 - m) * x / (1 - exp(-x)) - m * 4 * exp(-(v + 65) / 18));
        hs[i] = h + STEP * ((1 - h) * 0.07 * exp(-(v + 65) / 20) - h / (1 + exp(-(v + 35) / 10)));
        ns[i] = n + STEP * ((1 - n) * 0.1 * y / (1 - exp(-y)) - n * 0.125 * exp(-(v + 65) / 80));
    }
}

static double seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec + now.tv_nsec * 1e-9;
}

int main(int argc, char **argv)
{
    if (argc != 3)
        return 2;
    int cells = atoi(argv[1]), steps = lround(atof(argv[2]) / STEP);
    double *v = aligned_alloc(64, 64 * cells), (*rows)[RECORDED] = calloc(steps + 1, sizeof *rows);
    FILE *data = fopen("hhnet.dat", "w"), *report = fopen("report.txt", "w");
    if (cells < RECORDED || !v || !rows || !data || !report)
        return 1;
    double *m = v + cells, *h = m + cells, *n = h + cells, *onset = n + cells, *amplitude = onset + cells;
    for (int i = 0; i < cells; i++) {
        v[i] = -65, m[i] = 0.05293249, h[i] = 0.59612075, n[i] = 0.31767691;
        onset[i] = i % 10, amplitude[i] = 80 + 4 * (i % 10);
    }

    double began = seconds();
    for (int k = 0; k <= steps; k++) {
        if (k > 0)
            advance(cells, k * STEP, v, m, h, n, onset, amplitude);
        for (int i = 0; i < RECORDED; i++)
            rows[k][i] = v[i];
    }
    fprintf(report, "RealSimulationTime=%f\n", seconds() - began);

    for (int k = 0; k <= steps; k++) {
        fprintf(data, "%.8g", k * STEP / 1e3);
        for (int i = 0; i < RECORDED; i++)
            fprintf(data, "\t%.8g", rows[k][i] / 1e3);
        fputc('\n', data);
    }
    return fclose(data) || fclose(report);
}
