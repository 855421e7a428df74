// ---- Delayed values. Each step is kept as evenly spaced samples. An epoch is the time between two instants that
// changed something; which one a delayed time lies in is a switch, so that each jump is met again exactly.

enum { SAMPLES = 6 };

static struct piece {
    double from, to, values[SAMPLES][N_REMEMBERED + 1];
} *pieces;
static long n_pieces, n_epochs, *epoch_starts; // the first piece of each epoch, which has no length
static double before_start[N_REMEMBERED + 1], shortest_lag = INFINITY;

// How far rounding may move a time such as (T + lag) - lag.
static double slop(void) { return 2e-15 * m.t; }

static struct piece *new_piece(double from, double to)
{
    if ((n_pieces & (n_pieces + 1)) == 0) pieces = resize(pieces, (2 * n_pieces + 1) * sizeof *pieces);
    pieces[n_pieces].from = from;
    pieces[n_pieces].to = to;
    return &pieces[n_pieces++];
}

static void remember(double *values) { EACH(N_REMEMBERED) values[i] = *remembered[i]; }

static void start_epoch(void)
{
    if (N_REMEMBERED == 0) return;
    epoch_starts = resize(epoch_starts, (n_epochs + 1) * sizeof *epoch_starts);
    epoch_starts[n_epochs++] = n_pieces;
    struct piece *p = new_piece(now, now);
    EACH(SAMPLES) remember(p->values[i]);
}

static inline double epoch(double time)
{
    long low = 0, high = n_epochs;
    while (low < high) {
        long middle = (low + high) / 2;
        if (pieces[epoch_starts[middle]].from <= time + slop()) low = middle + 1;
        else high = middle;
    }
    return low;
}

static inline double past(double slot, double time, double jumps, double present)
{
    int k = (int)slot;
    long e = (long)jumps;
    if (fabs(time - m.t) <= slop()) return present;
    if (!(time < m.t)) return NAN;
    shortest_lag = fmin(shortest_lag, m.t - time);
    if (e == 0) return before_start[k];
    long low = epoch_starts[e - 1], high = (e < n_epochs ? epoch_starts[e] : n_pieces) - 1;
    while (low < high) {
        long middle = (low + high) / 2;
        if (pieces[middle].to < time) low = middle + 1;
        else high = middle;
    }
    const struct piece *p = &pieces[low];
    double last = p->values[SAMPLES - 1][k];
    if (time <= p->from) return p->values[0][k];
    if (time >= p->to) return e < n_epochs ? last : last + (present - last) * (time - p->to) / (m.t - p->to);
    double x = (SAMPLES - 1) * (time - p->from) / (p->to - p->from), value = last;
    EACH(SAMPLES - 1) {
        double term = p->values[i][k] - last;
        for (int j = 0; j < SAMPLES; j++)
            if (j != i) term *= (x - j) / (i - j);
        value += term;
    }
    return value;
}
