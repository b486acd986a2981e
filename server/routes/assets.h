/* The modules that server/explorer/explorer.js imports. NAME.js beside it is at /explorer/NAME.js.
 */
#ifndef FILOND_ASSETS_H
#define FILOND_ASSETS_H

#define EXPLORER_MODULES(X) \
    X(answer) X(catalogue) X(daemon) X(dom) X(figures) X(form) X(kernels) X(plot) X(snippets)

#define MODULE_PATH(name) "/explorer/" #name ".js"

#endif
