/* The modules that server/explorer/explorer.js imports. NAME.js beside it is at /explorer/NAME.js.
 */
#ifndef FILOND_ASSETS_H
#define FILOND_ASSETS_H

/* clang-format off */
#define EXPLORER_MODULES(X)                                                                   \
    X(against) X(answer) X(catalogue) X(daemon) X(dom) X(figures) X(form) X(kernels) X(maps) \
    X(plot) X(sampling) X(snippets) X(syntax) X(written)
/* clang-format on */

#define MODULE_PATH(name) "/explorer/" #name ".js"

#endif
