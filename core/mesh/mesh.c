/* The memory of a mesh. */
#include "mesh.h"

#include "verify.h"

#include <stdlib.h>

static size_t bytes_in_use(const mesh *m)
{
    return m->bytes + m->f->bytes + filon_features_bytes(&m->features) +
           2 * (m->panel_room * sizeof(panel) + m->check_point_room * sizeof(check_point));
}

filon_status filon_panel_allocate(mesh *m, panel *p, size_t count)
{
    count += count % 2; /* so that every part is aligned */
    size_t terms = p->form.terms, bends = p->form.curved ? count : 0;
    size_t each = count * (2 * sizeof(filon_complex) + sizeof(double)) + bends * sizeof(bend);
    p->bytes = terms * (sizeof(series) + each) + count * sizeof(twofold_real);
    p->series = NULL;
    if (m->options->max_bytes && bytes_in_use(m) + p->bytes > m->options->max_bytes)
        return FILON_MEMORY_LIMIT;
    p->series = malloc(p->bytes);
    if (!p->series)
        return FILON_NO_MEMORY;
    m->bytes += p->bytes;
    m->stored += p->bytes / BYTES_PER_TERM;

    p->offsets = (twofold_real *)(p->series + terms);
    filon_complex *next = (filon_complex *)(p->offsets + count);
    for (series *s = p->series; s < p->series + terms; s++) {
        *s = (series){.term.amplitudes = next, .coefficients = next + count};
        s->term.errors = (double *)(next + 2 * count);
        s->term.bends = bends ? (bend *)(s->term.errors + count) : NULL;
        next = (filon_complex *)((char *)next + each);
    }
    p->diagnosis.worst = p->series;
    return FILON_OK;
}

void filon_panel_free(mesh *m, panel *p)
{
    if (p->series) {
        m->bytes -= p->bytes;
        m->stored -= p->bytes / BYTES_PER_TERM;
    }
    free(p->series);
    p->series = NULL;
}

void filon_mesh_clear(mesh *m)
{
    for (size_t i = 0; i < m->panel_count; i++)
        filon_panel_free(m, &m->panels[i]);
    filon_panel_free(m, &m->coarse);
    m->panel_count = m->check_point_count = m->promised = 0;
    m->tailored = false;
}
