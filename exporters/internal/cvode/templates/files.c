// ---- Files. Results are written under other names first, so that a failed run leaves earlier ones as they were.

enum { N_DATA_FILES = LENGTH(data_files) - 1, N_FILES = N_DATA_FILES + LENGTH(event_files) - 1 };

static struct output {
    const char *name;
    char *partial;
    FILE *stream;
} outputs[N_FILES + 1];

static const char *program_path;
static long long row;

static void fail(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fprintf(stderr, "%s: at t = %.9g ", program_path, now);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    for (struct output *o = outputs; o->partial; o++) remove(o->partial);
    exit(1);
}

static void *resize(void *memory, size_t bytes)
{
    if (!(memory = realloc(memory, bytes + 1))) fail("there is not enough memory");
    return memory;
}

static void open_outputs(void)
{
    EACH(N_FILES) {
        struct output *o = &outputs[i];
        o->name = i < N_DATA_FILES ? data_files[i].name : event_files[i - N_DATA_FILES].name;
        size_t size = strlen(o->name) + 32;
        char *path = resize(0, size);
        snprintf(path, size, "%s.partial%d", o->name, i);
        for (char *slash = path; (slash = strchr(slash + 1, '/')); *slash = '/') {
            *slash = 0;
            mkdir(path, 0777); // if this fails, opening the file tells why
        }
        if (!(o->stream = fopen(path, "w"))) fail("%s cannot be written: %s", o->name, strerror(errno));
        o->partial = path;
    }
}

static void close_outputs(void)
{
    for (struct output *o = outputs; o->name; o++)
        if (ferror(o->stream) | fclose(o->stream)) fail("%s cannot be written: %s", o->name, strerror(errno));
    for (struct output *o = outputs; o->name; o++)
        if (rename(o->partial, o->name)) fail("%s cannot be written: %s", o->name, strerror(errno));
}

static double next_row_time(void) { return row > last_row ? INFINITY : time_of_row(row); }

static void write_row(void)
{
    char stamp[32];
    snprintf(stamp, sizeof stamp, "%.15g", time_of_row(row++));
    EACH(N_DATA_FILES) {
        FILE *stream = outputs[i].stream;
        const double *const *column = data_files[i].columns;
        fputs(stamp, stream);
        if (*column) fputc('\t', stream);
        for (; *column; column++) {
            if (isfinite(**column)) fprintf(stream, "%.15g\t", **column);
            else fputs(isnan(**column) ? "NaN\t" : **column > 0 ? "Inf\t" : "-Inf\t", stream);
        }
        fputc('\n', stream);
    }
}

static void write_event(const struct event_source *source)
{
    FILE *stream = outputs[N_DATA_FILES + source->file].stream;
    if (event_files[source->file].time_first) fprintf(stream, "%.15g\t%s\n", now, source->id);
    else fprintf(stream, "%s\t%.15g\n", source->id, now);
}

// The file of tables is looked for beside the program, and then in the working directory.
static double next_table_entry(void)
{
    static FILE *stream;
    if (!stream) {
        const char *slash = strrchr(program_path, '/');
        size_t folder = slash ? (size_t)(slash + 1 - program_path) : 0;
        char *path = memcpy(resize(0, folder + sizeof tables_name), program_path, folder);
        strcpy(path + folder, tables_name);
        if (!(stream = fopen(path, "r")) && !(stream = fopen(tables_name, "r"))) fail("%s cannot be read: %s", path, strerror(errno));
        free(path);
    }
    double x = 0;
    if (fscanf(stream, "%lf", &x) != 1) fail("%s is not whole; export the model again", tables_name);
    return x;
}

static inline void fill(double *to, int count, const double *from) { EACH(count) to[i] = from ? from[i] : next_table_entry(); }
static inline void fill_indices(int *to, int count, const double *from) { EACH(count) to[i] = (int)(from ? from[i] : next_table_entry()); }
