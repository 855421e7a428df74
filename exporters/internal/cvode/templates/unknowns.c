// ---- Algebraic equations. They are solved whenever the states change, by Newton's method with damping.

enum { U = N_UNKNOWNS + (N_UNKNOWNS == 0) };

static double newton_matrix[U][U], unknown_scale[U];
static int pivots[U];

static int residuals(const double *z, double *out)
{
    put_values(unknowns, z);
    equations(RATES);
    return get_rates(unknowns, out);
}

static void factor_newton_matrix(void)
{
    for (int k = 0; k < U; k++) {
        int best = k;
        for (int i = k + 1; i < U; i++)
            if (fabs(newton_matrix[i][k]) > fabs(newton_matrix[best][k])) best = i;
        pivots[k] = best;
        EACH(U) {
            double x = newton_matrix[k][i];
            newton_matrix[k][i] = newton_matrix[best][i];
            newton_matrix[best][i] = x;
        }
        for (int i = k + 1; i < U; i++) {
            double share = newton_matrix[i][k] /= newton_matrix[k][k];
            for (int j = k + 1; j < U && share != 0; j++) newton_matrix[i][j] -= share * newton_matrix[k][j];
        }
    }
}

// Turns residuals into a Newton step, and returns its size relative to the unknowns.
static double newton_step(double *x)
{
    double size = 0;
    EACH(U) {
        double swapped = x[pivots[i]];
        x[pivots[i]] = x[i];
        x[i] = swapped;
    }
    EACH(U) for (int k = 0; k < i; k++) x[i] -= newton_matrix[i][k] * x[k];
    for (int i = U - 1; i >= 0; i--) {
        for (int k = i + 1; k < U; k++) x[i] -= newton_matrix[i][k] * x[k];
        x[i] /= newton_matrix[i][i];
        size = isfinite(x[i]) ? fmax(size, fabs(x[i]) / unknown_scale[i]) : INFINITY;
    }
    return size;
}

// An unknown that relaxes is given inertia, so that it goes where its rate leads, and stays put if that is zero.
static int form_newton_matrix(double *z, const double *residual, double inertia)
{
    static double moved[U];
    int relaxing = 0;
    for (int k = 0; k < U; k++) {
        double kept = z[k], shift = 1e-7 * (unknown_scale[k] = fabs(kept) + slice_at(unknowns, k)->floor);
        z[k] += shift;
        residuals(z, moved);
        z[k] = kept;
        EACH(U) newton_matrix[i][k] = (residual[i] - moved[i]) / shift;
    }
    EACH(U) if (slice_at(unknowns, i)->relaxes) {
        double speed = inertia > 0 ? fabs(residual[i]) / (1e3 * unknown_scale[i]) : 0;
        for (int k = 0; k < U; k++) speed += fabs(newton_matrix[i][k]);
        newton_matrix[i][i] += fmax((inertia + 1e-12) * speed, 1e-100);
        relaxing = inertia > 0;
    }
    factor_newton_matrix();
    return relaxing;
}

// Reports whether it succeeded. At an instant the solution may be far away, and it tries harder.
static int solve_unknowns(int at_instant)
{
    static double guess[U], z[U], step[U], trial[U], next[U];
    if (N_UNKNOWNS == 0) return 1;
    get_values(unknowns, guess);
    get_values(unknowns, z);
    double previous = INFINITY;
    for (int round = 0; round < (at_instant ? 400 : 12); round++) {
        residuals(z, step);
        int relaxing = form_newton_matrix(z, step, at_instant && round < 100 ? 4 * pow(0.8, round) : 0);
        double size = newton_step(step);
        if (!isfinite(size)) { // a guess on a singular point, as 0 is for x^2 = 4
            EACH(U) z[i] += 0.1 * fabs(z[i]) + pow(10, round % 12 - 6) * (1 + 0.01 * (i % 7));
            if (at_instant) continue;
            break;
        }
        int done = size < 1e-11 || (size < 1e-7 && size > previous / 2 && !relaxing);
        if (done && at_instant && round == 0) { // leave it, lest a located crossing be undone
            put_values(unknowns, guess);
            return 1;
        }
        for (double damping = 1;; damping /= 2) {
            EACH(U) trial[i] = z[i] + damping * step[i];
            if (size < 1e-7 || damping < 1e-12 || (residuals(trial, next) && (relaxing || newton_step(next) < size))) break;
        }
        EACH(U) z[i] = trial[i];
        if (done) {
            put_values(unknowns, z);
            return 1;
        }
        previous = size;
    }
    put_values(unknowns, guess);
    return 0;
}

static void need_unknowns(int at_instant)
{
    if (!solve_unknowns(at_instant) && (at_instant || !solve_unknowns(1)))
        fail("the algebraic equations have no solution that can be found");
}
