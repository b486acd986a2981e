#include "value.h"

#include <string.h>

static bool is_space(char c)
{
    return c == ' ' || (c >= '\t' && c <= '\r');
}

/* A no-break space counts too, since numbers get pasted from web pages. */
value trimmed(value v)
{
    const char *start = v.text, *end = v.text + v.length;
    while (start < end &&
           (is_space(*start) || (end - start > 1 && start[0] == '\xC2' && start[1] == '\xA0')))
        start += is_space(*start) ? 1 : 2;
    while (start < end &&
           (is_space(end[-1]) || (end - start > 1 && end[-2] == '\xC2' && end[-1] == '\xA0')))
        end -= is_space(end[-1]) ? 1 : 2;
    v.text = start;
    v.length = (size_t)(end - start);
    return v;
}

bool is_word(value v, const char *word)
{
    return v.length == strlen(word) && strncasecmp(v.text, word, v.length) == 0;
}

const char *kind_of(value v)
{
    static const char *const KINDS[] = {
        [VALUE_TEXT] = "a string", [VALUE_STRING] = "a string",  [VALUE_NUMBER] = "a number",
        [VALUE_LIST] = "a list",   [VALUE_OBJECT] = "an object", [VALUE_TRUE] = "true",
        [VALUE_FALSE] = "false",   [VALUE_NULL] = "null"};
    return KINDS[v.kind];
}

size_t entry_length(value v)
{
    size_t i = 0;
    for (long depth = 0; i < v.length && (v.text[i] != ',' || depth > 0); i++)
        depth += (v.text[i] == '(') - (v.text[i] == ')');
    return i;
}

value next_entry(value *v, size_t i)
{
    if (v->kind != VALUE_TEXT)
        return v->kind == VALUE_LIST ? list_entry(*v, i) : *v;
    value entry = *v;
    entry.length = entry_length(*v);
    size_t taken = entry.length + (entry.length < v->length);
    v->text += taken;
    v->length -= taken;
    return entry;
}

size_t count_entries(value v)
{
    if (v.kind != VALUE_TEXT)
        return v.kind == VALUE_LIST ? v.length : 1;
    size_t count = 1;
    for (; entry_length(v) < v.length; count++)
        next_entry(&v, 0);
    return count;
}
