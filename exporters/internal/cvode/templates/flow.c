// ---- Integration between instants.

static void *cvode;
static N_Vector state, between;
static double floors[N_STATES];
static char was_zero[N_STATES];
static int loosenings, culprit = -1; // the state whose rate was last not finite

// What has happened within the latest short stretch of time. If a switch of the rates keeps flipping, the solution
// slides along its boundary, and is followed by letting the switch flip only once in such a stretch.
static struct {
    double length, since, sliding_until;
    long instants, flips, steps;
} crowd;

static int watched_switches(void) { return now < crowd.sliding_until ? N_TESTED_SWITCHES : N_SWITCHES; }

// The linear solver's rounding must not seed a state that has been exactly 0, since that may be unstable.
static int is_noise(int i, double x) { return was_zero[i] && fabs(x) < 1e-6 * tolerance * floors[i]; }

static void place(double t, N_Vector y)
{
    static double values[N_STATES];
    const double *x = N_VGetArrayPointer(y);
    EACH(N_STATES) values[i] = is_noise(i, x[i]) ? 0 : x[i];
    m.t = t;
    put_values(states, values);
}

static int try_rates(double *rates)
{
    if (!solve_unknowns(0)) return 0;
    equations(RATES);
    return get_rates(states, rates);
}

static int rates_at(double t, N_Vector y, N_Vector out, void *unused)
{
    double *rates = N_VGetArrayPointer(out), *x = N_VGetArrayPointer(y);
    (void)unused;
    place(t, y);
    if (try_rates(rates)) return 0;
    // A held branch may be taken beyond where it is defined, and a root of what is zero but for its error.
    // And an event may fall just where a rate is 0/0, as a spike's threshold of 0 does for a GHK current.
    live = 1;
    int defined = try_rates(rates);
    for (int nudged = 0; nudged < 2 && !defined; nudged++) {
        static double nearby[N_STATES];
        EACH(N_STATES) nearby[i] = (x[i] < 0 && x[i] > -1e3 * tolerance * floors[i] ? 0 : x[i]) + nudged * 1e-9 * floors[i];
        put_values(states, nearby);
        defined = try_rates(rates);
    }
    live = 0;
    EACH(N_STATES) if (!isfinite(rates[i])) culprit = i;
    return !defined;
}

static int weights_at(N_Vector y, N_Vector out, void *unused)
{
    double *x = N_VGetArrayPointer(y), *weights = N_VGetArrayPointer(out);
    (void)unused;
    EACH(N_STATES) {
        was_zero[i] = is_noise(i, x[i]);
        floors[i] = fmax(floors[i], 1e-3 * fabs(x[i]));
        weights[i] = 1 / (tolerance * (floors[i] + fabs(x[i])));
    }
    return 0;
}

// Each root function is positive while its switch is as it was, and negative once it has changed. None is ever
// zero, so that "greater" and "not less" are told apart.
static int roots_at(double t, N_Vector y, double *roots, void *unused)
{
    (void)unused;
    place(t, y);
    need_unknowns(0);
    equations(SWITCHES);
    EACH(N_SWITCHES) {
        double size = fmin(fmax(fabs(gaps[i]), 1e-100), 1e100);
        roots[i] = i < watched_switches() && differs(seen[i], held[i]) ? -size : size;
    }
    return 0;
}

// Puts the model at a time within the last step.
static void interpolate(double t)
{
    if (CVodeGetDky(cvode, t, 0, between) != CV_SUCCESS) fail("CVODE cannot interpolate");
    place(t, between);
    need_unknowns(0);
}

// Returns a switch that has changed at a time within the last step, or -1.
static int changed_at(double t)
{
    interpolate(t);
    equations(SWITCHES);
    EACH(watched_switches()) if (differs(seen[i], held[i])) return i;
    return -1;
}

// CVODE brackets a root within 100 roundings. This narrows it down to the first number at which a switch has changed.
static double sharpen(double from, double root)
{
    double step, reached;
    CVodeGetLastStep(cvode, &step);
    CVodeGetCurrentTime(cvode, &reached);
    double before = fmax(from, root - 256 * DBL_EPSILON * (reached + step));
    for (int round = 0; round < 64; round++) {
        double middle = before + (root - before) / 2;
        if (middle <= before || middle >= root) break;
        if (changed_at(middle) >= 0) root = middle;
        else before = middle;
    }
    return root;
}

// A state that is only the rounding noise of a difference of large terms would drive the step to nothing.
static int loosen_floors(void)
{
    if (loosenings == 3) return 0;
    EACH(N_STATES) floors[i] *= 100;
    return ++loosenings;
}

static void restart(void)
{
    get_values(states, N_VGetArrayPointer(state));
    EACH(N_STATES) if (!isfinite(N_VGetArrayPointer(state)[i])) fail("%s is not finite", slice_at(states, i)->name);
    EACH(N_STATES) was_zero[i] = N_VGetArrayPointer(state)[i] == 0;
    CVodeReInit(cvode, now, state);
}

// Near such a 0/0 a Jacobian is all rounding noise. It does no harm while the steps are as short as they are after a
// restart, but CVODE would keep it while they grow.
static void renew_early_jacobians(void)
{
    long steps;
    CVodeGetNumSteps(cvode, &steps);
    CVodeSetJacEvalFrequency(cvode, steps < 25 ? 1 : 50);
    CVodeSetLSetupFrequency(cvode, steps < 25 ? 4 : 20);
}

static void count_step(void)
{
    if (now > crowd.since + crowd.length) crowd.since = now, crowd.instants = crowd.flips = crowd.steps = 0;
    if (++crowd.steps % 30000 == 0) loosen_floors();
    if (crowd.steps > 200000) fail("the solver makes no headway");
}

static void note_flip(int changed)
{
    if (changed < N_TESTED_SWITCHES || ++crowd.flips <= 20) return;
    if (crowd.sliding_until == 0)
        fprintf(stderr, "warning: from t = %.9g a condition in a rate flips back and forth, and is followed only to within a time of %g\n", now, crowd.length);
    crowd.sliding_until = now + 100 * crowd.length;
}

// Keeps the last step up to a time, and writes the rows before that.
static void advance(double to)
{
    if (N_REMEMBERED > 0 && to > now) {
        struct piece p;
        EACH(SAMPLES) interpolate(fmin(now + (to - now) * i / (SAMPLES - 1), to)), remember(p.values[i]);
        memcpy(new_piece(now, to)->values, p.values, sizeof p.values);
    }
    while (next_row_time() < to) {
        interpolate(next_row_time());
        equations(OUTPUTS);
        write_row();
    }
    now = to;
}

// Integrates up to the next instant, and reports whether CVODE can go on from there without a restart.
static int flow(int fresh)
{
    double stop = n_pending > 0 ? fmin(end_time, queue[0].due) : end_time;
    if (is_stepwise()) stop = fmin(stop, next_row_time());
    if (now < crowd.sliding_until) stop = fmin(stop, now + crowd.length), fresh = 1;
    if (++crowd.instants > 20000) fail("events follow each other ever more closely");
    if (stop - now <= 8 * DBL_EPSILON * stop) { // too short for CVODE, and for any state to change
        m.t = now = fmin(stop, next_row_time());
        return 0;
    }
    if (fresh) restart();
    for (;;) {
        double reached, longest = forced ? fmin(time_of_row(1), end_time / 1000) : end_time / 100;
        CVodeSetMaxStep(cvode, fmin(longest, fmax(shortest_lag, crowd.length)));
        CVodeSetStopTime(cvode, stop);
        renew_early_jacobians();
        int flag = CVode(cvode, stop, state, &reached, CV_ONE_STEP);
        if (flag < 0) {
            if (!loosen_floors()) {
                if (culprit >= 0) fail("the rate of %s is not finite", slice_at(states, culprit)->name);
                fail("CVODE cannot go on: %s", CVodeGetReturnFlagName(flag));
            }
            place(reached, state);
            need_unknowns(0);
            now = reached;
            return 0;
        }
        if (flag == CV_ROOT_RETURN) reached = fmin(sharpen(now, reached), stop);
        culprit = -1;
        advance(reached);
        count_step();
        if (flag != CV_SUCCESS || now >= stop) {
            note_flip(changed_at(now));
            return flag == CV_TSTOP_RETURN;
        }
    }
}

static void create_cvode(void)
{
    SUNContext context;
    if (SUNContext_Create(0, &context)) fail("SUNDIALS cannot be started");
    state = N_VNew_Serial(N_STATES, context);
    between = N_VNew_Serial(N_STATES, context);
    SUNMatrix matrix = iterative ? 0 : SUNDenseMatrix(N_STATES, N_STATES, context);
    if (!state || !between || (!iterative && !matrix) || !(cvode = CVodeCreate(CV_BDF, context))) fail("there is not enough memory");
    get_values(states, N_VGetArrayPointer(state));
    SUNLinearSolver solver = iterative ? SUNLinSol_SPGMR(state, SUN_PREC_NONE, 20, context) : SUNLinSol_Dense(state, matrix, context);
    if (CVodeInit(cvode, rates_at, 0, state) || CVodeWFtolerances(cvode, weights_at) || CVodeSetLinearSolver(cvode, solver, matrix) ||
        CVodeRootInit(cvode, N_SWITCHES, roots_at) || CVodeSetMaxHnilWarns(cvode, -1) || CVodeSetMaxErrTestFails(cvode, 30) ||
        CVodeSetMaxConvFails(cvode, 30))
        fail("CVODE cannot be set up");
    double *floor_of = floors;
    for (const struct slice *s = states; s->name; s++) EACH(s->size) *floor_of++ = s->floor;
}

int main(int argc, char **argv)
{
    char *rest = "";
    program_path = argv[0];
    if (argc > 1) tolerance = strtod(argv[1], &rest);
    if (argc > 2 || *rest || !(tolerance > 0 && tolerance < 1)) {
        fprintf(stderr, "usage: %s [RELATIVE_TOLERANCE]\n", program_path);
        return 2;
    }
    end_time = time_of_row(last_row);
    crowd.length = 1e-5 * end_time;
    set_up();
    index_outlets(first_wire, wires, N_WIRES, 4);
    index_outlets(first_listener, listeners, N_LISTENERS, 2);
    create_cvode();
    open_outputs();
    start_unknowns();
    for (int can_go_on = 0;;) {
        int changed = settle();
        if (next_row_time() <= now) write_row();
        if (now >= end_time) break;
        can_go_on = flow(changed || !can_go_on);
    }
    close_outputs();
    return 0;
}
