#include "call.h"

#include "encode/problem.h"
#include "service/clock.h"
#include "service/cpus.h"

/* Between looks for Ctrl-C. A look may wait 5 ms for the GIL, so they are not much more often. */
static const double SIGNAL_SECONDS = 0.05;

/* The ceilings on memory guard a daemon's other clients, so here they are out of reach. */
static config settings = {.cache_mb = 64, .max_body_mb = 1 << 20, .max_memory_mb = 1 << 20};
static resources shared;
static locale_t c_locale;

/* The pools have no threads, which a fork would lose. A large batch starts and joins its own. */
bool calls_prepare(void)
{
    if (c_locale)
        return true;
    if (!resources_open(&shared, &settings))
        return false;
    const char *wish = getenv("FILON_THREADS");
    long threads = wish ? strtol(wish, NULL, 10) : 0;
    settings.threads = threads >= 1 && threads <= 256 ? (size_t)threads : available_cpus();
    /* A handler takes itself for a busy worker, and adds itself to the idle ones. */
    settings.threads--;
    c_locale = newlocale(LC_ALL_MASK, "C", NULL);
    return c_locale != NULL;
}

void call_enter_python(call *c)
{
    uselocale(c->host_locale);
    PyEval_RestoreThread(c->thread);
}

void call_leave_python(call *c)
{
    c->thread = PyEval_SaveThread();
    c->host_locale = uselocale(c_locale);
}

static bool signal_has_raised(exchange *x)
{
    call *c = (call *)x;
    call_enter_python(c);
    bool raised = PyErr_Occurred() || PyErr_CheckSignals() < 0;
    call_leave_python(c);
    x->next_look = now() + SIGNAL_SECONDS;
    return raised;
}

bool call_run(call *c, const request_head *head, const route *own, const char *body)
{
    exchange *x = &c->exchange;
    call_leave_python(c);
    exchange_open(x, &shared, head);
    if (own) {
        x->route = own;
        x->task.operation = own->operation;
    }
    x->lane = LANE_SLOW; /* the last, from which no work moves on */
    x->client_has_left = signal_has_raised;
    x->next_look = x->started + SIGNAL_SECONDS;
    if (head->content_length > 0)
        exchange_receive(x, body, head->content_length);
    exchange_work(x);
    call_enter_python(c);
    return !PyErr_Occurred();
}

PyObject *call_refusal(const call *c)
{
    char problem[PROBLEM_BYTES];
    size_t size = write_problem(problem, &c->exchange.task.refusal);
    return Py_BuildValue("Iy#", c->exchange.task.refusal.status, problem, (Py_ssize_t)size);
}
