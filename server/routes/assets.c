/* The replies that never change. The assembler builds the files into the binary. */
#include "assets.h"

#include "handlers.h"
#include "routes.h"

#include <string.h>

#define EMBED(name, path)                     \
    __asm__(".pushsection .rodata\n"          \
            ".globl " #name "\n"              \
            ".hidden " #name "\n" #name ":\n" \
            ".incbin \"" path "\"\n"          \
            ".byte 0\n"                       \
            ".popsection");                   \
    extern const char name[] /* NOLINT(bugprone-macro-parentheses): a declarator */

EMBED(filond_specification, "api/openapi.yaml");
EMBED(filond_page, "server/explorer/index.html");
EMBED(filond_script, "server/explorer/explorer.js");
EMBED(filond_style, "server/explorer/explorer.css");
#define EMBED_MODULE(name) EMBED(filond_module_##name, "server/explorer/" #name ".js");
EXPLORER_MODULES(EMBED_MODULE)

static void reply_with_text(exchange *x, const char *text, const char *type)
{
    x->type = type;
    x->body = text;
    x->body_size = strlen(text);
}

void handle_health(exchange *x)
{
    reply_with_text(x, "{\"status\":\"ok\",\"version\":\"" FILON_VERSION "\"}\n",
                    "application/json");
}

void handle_specification(exchange *x)
{
    reply_with_text(x, filond_specification, "application/yaml");
}

void handle_page(exchange *x)
{
    reply_with_text(x, filond_page, "text/html; charset=utf-8");
}

void handle_script(exchange *x)
{
#define MODULE_ROW(name) {MODULE_PATH(name), filond_module_##name},
    static const struct {
        const char *path, *text;
    } MODULES[] = {EXPLORER_MODULES(MODULE_ROW)};
    const char *text = filond_script;
    for (size_t i = 0; i < sizeof MODULES / sizeof *MODULES; i++)
        if (strcmp(x->route->path, MODULES[i].path) == 0)
            text = MODULES[i].text;
    reply_with_text(x, text, "text/javascript; charset=utf-8");
}

void handle_style(exchange *x)
{
    reply_with_text(x, filond_style, "text/css; charset=utf-8");
}
