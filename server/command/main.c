#include "command.h"

#include "encode/problem.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>

void *allocate(size_t count, size_t size)
{
    void *block = calloc(count, size);
    if (!block) {
        complain("there is not enough memory");
        exit(EXIT_BAD_INPUT);
    }
    return block;
}

static int refuse(const invocation *call, const refusal *why)
{
    char problem[PROBLEM_BYTES];
    if (call->json)
        (void)fwrite(problem, 1, write_problem(problem, why), stdout);
    explain_refusal(why);
    return EXIT_BAD_INPUT;
}

static void print_finished(const job *j, size_t count)
{
    if (count == 0)
        return;
    if (j->call->json)
        (void)fwrite(j->reply->data, 1, j->reply->size, stdout);
    else if (j->whole.operation->batch)
        print_sweep(j, count);
    else
        print_value(j->rows);
    (void)fflush(stdout);
}

/* A shell stops its loop only if the command dies of the signal. */
static int end_by_interrupt(const job *j, size_t finished)
{
    if (finished)
        complain("interrupted after %zu of %zu items", finished, j->whole.request.batch.count);
    else
        complain("interrupted");
    (void)signal(SIGINT, SIG_DFL);
    (void)raise(SIGINT);
    return 128 + SIGINT;
}

static int integrate(const invocation *call)
{
    static job j;
    if (!job_prepare(&j, call))
        return refuse(call, &j.whole.refusal);
    const request *r = &j.whole.request;
    if (!r->x.values && !(r->given & (FIELD_A | FIELD_B | FIELD_OVER)))
        complain("no limits were given, so x runs from -1 to 1");

    bool ended = watch_job(&j);
    size_t finished = j.finished;
    print_finished(&j, finished);
    if (!ended)
        return end_by_interrupt(&j, finished);
    if (j.whole.refusal.status)
        return refuse(call, &j.whole.refusal);
    if (j.missed)
        explain_misses(&j);
    return j.missed ? EXIT_MISSED : EXIT_MET;
}

static int serve(int count, char **arguments)
{
    static invocation call;
    refusal why = {0};
    if (count < 2) {
        print_usage();
        return EXIT_BAD_INPUT;
    }
    bool understood = read_arguments(&call, count - 1, arguments + 1, &why);
    if (call.help)
        print_help();
    else if (call.version)
        printf("filon %s\n", filon_version());
    else if (understood && (!call.path || read_file(&call, &why)))
        return integrate(&call);
    else
        return refuse(&call, &why);
    return EXIT_SUCCESS;
}

int main(int count, char **arguments)
{
    int status = serve(count, arguments);
    if (fflush(stdout) == 0 && !ferror(stdout))
        return status;
    complain("cannot write the result: %s", strerror(errno));
    return EXIT_BAD_INPUT;
}
