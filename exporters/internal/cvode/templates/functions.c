// ---- What the model's equations call.

// Of each switch: its value at the last instant, its latest, and how far it was from changing.
static double held[N_SWITCHES + 1], seen[N_SWITCHES + 1], gaps[N_SWITCHES + 1];
static int live; // whether the equations see the latest values

static inline double watch(int slot, double value, double gap)
{
    seen[slot] = value;
    gaps[slot] = gap;
    return live ? value : held[slot];
}

static inline double above(int slot, double a, double b) { return watch(slot, a > b, a - b); }
static inline double at_least(int slot, double a, double b) { return watch(slot, a >= b, a - b); }
static inline double below(int slot, double a, double b) { return watch(slot, a < b, a - b); }
static inline double at_most(int slot, double a, double b) { return watch(slot, a <= b, a - b); }
static inline double stairs(int slot, double x) { return watch(slot, x, 1); }

static inline double heaviside(double x) { return x > 0 ? 1 : x < 0 ? 0 : 0.5; }

static inline double whole_factorial(double x)
{
    double product = x >= 0 && x == floor(x) ? 1 : NAN;
    for (double k = 2; k <= x && isfinite(product); k++) product *= k;
    return product;
}

// Java's generator, and so the random stream of jnml's own simulator.
static double random_bits(int count)
{
    random_state = (random_state * 0x5DEECE66DULL + 11) & 0xFFFFFFFFFFFFULL;
    return (double)(random_state >> (48 - count));
}

static inline double random_below(double x)
{
    double high = random_bits(26);
    return x * ldexp(ldexp(high, 27) + random_bits(27), -53);
}

static inline double sum_over(const double *x, const int *sets, int i)
{
    double sum = 0;
    for (int k = sets[i]; k < sets[i + 1]; k++) sum += x[k];
    return sum;
}

static inline double product_over(const double *x, const int *sets, int i)
{
    double product = 1;
    for (int k = sets[i]; k < sets[i + 1]; k++) product *= x[k];
    return product;
}

// ---- The model's variables as vectors.

static int differs(double a, double b) { return a != b && !(isnan(a) && isnan(b)); }

static void put_values(const struct slice *s, const double *from)
{
    for (; s->name; s++) EACH(s->size) s->value[i] = *from++;
}

static double *get_values(const struct slice *s, double *to)
{
    for (; s->name; s++) EACH(s->size) *to++ = s->value[i];
    return to;
}

// Reports whether all of them are finite.
static int get_rates(const struct slice *s, double *to)
{
    int all_finite = 1;
    for (; s->name; s++) EACH(s->size) all_finite &= isfinite(*to++ = s->rate[i]) != 0;
    return all_finite;
}

static const struct slice *slice_at(const struct slice *s, int place)
{
    for (; place >= s->size; s++) place -= s->size;
    return s;
}
