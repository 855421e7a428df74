// ---- Instants.

// Delayed events, in order of their time: those on a wire, and executions of triggers.
static struct pending {
    double due;
    const double *wire;
    struct trigger *trigger;
    double *values;
} *queue;
static long n_pending, queue_room;

static int first_wire[N_OUTLETS + 1], first_listener[N_OUTLETS + 1];
static int sent, relays;

static void index_outlets(int *first, const double *table, int rows, int width)
{
    EACH(rows) first[(int)table[i * width] + 1]++;
    EACH(N_OUTLETS) first[i + 1] += first[i];
}

// Rounding to 15 digits lets 0.1 + 0.2 meet what happens at 0.3.
static void plan(double delay, struct pending p)
{
    char text[32];
    snprintf(text, sizeof text, "%.15g", now + delay);
    p.due = delay == 0 ? now : fmax(strtod(text, 0), now);
    if (n_pending == queue_room) queue = resize(queue, (queue_room = 2 * queue_room + 16) * sizeof *queue);
    long k = n_pending++;
    for (; k > 0 && queue[k - 1].due > p.due; k--) queue[k] = queue[k - 1];
    queue[k] = p;
}

static struct pending take(long k)
{
    struct pending p = queue[k];
    memmove(queue + k, queue + k + 1, (--n_pending - k) * sizeof *queue);
    return p;
}

static inline void send_event(int outlet)
{
    if (++relays > 10000) fail("events without delay go round in a circle");
    sent = 1;
    for (int k = first_listener[outlet]; k < first_listener[outlet + 1]; k++) write_event(&event_sources[(int)listeners[2 * k + 1]]);
    for (int k = first_wire[outlet]; k < first_wire[outlet + 1]; k++) {
        const double *wire = wires + 4 * k;
        if (wire[3] == 0) receive((int)wire[1], (int)wire[2]);
        else plan(wire[3], (struct pending){.wire = wire});
    }
    relays--;
}

static int deliver_due(void)
{
    int delivered = 0;
    for (long k = 0; k < n_pending && queue[k].due <= now; k++) {
        if (!queue[k].wire) continue;
        const double *wire = take(k--).wire;
        receive((int)wire[1], (int)wire[2]);
        delivered = 1;
    }
    return delivered;
}

// Runs conditions or start, and reports whether that had any effect.
static int sweep(void (*assignments)(void))
{
    static double before[N_STATES + N_UNKNOWNS + N_DISCRETES], after[LENGTH(before)];
    get_values(discretes, get_values(unknowns, get_values(states, before)));
    sent = 0;
    assignments();
    m.tick = 0;
    get_values(discretes, get_values(unknowns, get_values(states, after)));
    EACH(LENGTH(before)) if (differs(before[i], after[i])) return 1;
    return sent;
}

// Plans the triggers that have turned true, and cancels those that have lapsed.
static void watch_triggers(void)
{
    for (struct trigger *t = triggers; t->part; t++) {
        int holds = t->part(TEST, 0) != 0;
        if (holds && !t->holds) {
            double delay = t->part(DELAY, 0), *values = resize(0, t->values * sizeof *values);
            if (!(delay >= 0)) fail("the delay of event%d is negative or not a number", (int)(t - triggers));
            if (t->uses_trigger_time) t->part(VALUES, values);
            plan(delay, (struct pending){.trigger = t, .values = values});
        } else if (!holds && t->holds && !t->persistent) {
            for (long k = n_pending - 1; k >= 0; k--)
                if (queue[k].trigger == t) free(take(k).values);
        }
        t->holds = holds;
    }
}

// Executes the due trigger of the highest priority, if there is one. Chance decides between equals.
static int execute_next(void)
{
    if (n_pending == 0 || queue[0].due > now) return 0;
    long chosen = 0, ties = 0;
    double highest = -INFINITY;
    for (long k = 0; k < n_pending && queue[k].due <= now; k++) {
        if (!queue[k].trigger->has_priority) continue;
        double priority = queue[k].trigger->part(PRIORITY, 0);
        if (priority > highest || ties == 0) chosen = k, highest = priority, ties = 1;
        else if (priority == highest && random_below(++ties) < 1) chosen = k;
    }
    struct pending p = take(chosen);
    if (!p.trigger->uses_trigger_time) p.trigger->part(VALUES, p.values);
    p.trigger->part(ASSIGN, p.values);
    equations(INSTANTS);
    p.trigger->part(LATER_VALUES, p.values);
    p.trigger->part(ASSIGN_LATER, p.values);
    free(p.values);
    return 1;
}

static void start_unknowns(void)
{
    live = 1;
    remember(before_start);
    for (int round = 0; N_UNKNOWNS > 0 && round < 100; round++) {
        need_unknowns(1);
        equations(INSTANTS);
        if (!sweep(start)) break;
    }
    remember(before_start);
    start_epoch();
}

// Does all that happens now, and reports whether any variable or switch changed.
static int settle(void)
{
    int changed = 0;
    live = 1;
    m.tick = next_row_time() <= now ? row + 1 : 0;
    for (long sweeps = 0;; sweeps++, changed = 1) {
        need_unknowns(1);
        equations(INSTANTS);
        watch_triggers();
        if (!deliver_due() && !sweep(conditions) && !execute_next()) break;
        if (sweeps > 100000 + LENGTH(triggers)) fail("events set each other off without end");
    }
    if (changed || N_UNKNOWNS > 0) { // an unknown may jump with a switch
        start_epoch();
        equations(INSTANTS);
    }
    EACH(N_SWITCHES) changed |= differs(held[i], seen[i]), held[i] = seen[i];
    live = 0;
    return changed;
}
