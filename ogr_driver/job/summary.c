#include "job/summary.h"

#include <cpl_string.h>
#include <math.h>

enum { LABEL_WIDTH = 16 };

void summary_add(Summary *summary, const char *key, const char *json, const char *text)
{
    buffer_print(&summary->json, "%s\n  \"%s\": %s", summary->json.size > 0 ? "," : "", key, json);
    if (!text)
        return;
    size_t width = 0;
    for (; key[width]; width++)
        buffer_add(&summary->text, key[width] == '_' ? " " : &key[width], 1);
    do
        buffer_add(&summary->text, " ", 1);
    while (++width < LABEL_WIDTH);
    buffer_print(&summary->text, "%s\n", text);
}

void summary_add_count(Summary *summary, const char *key, int64_t count)
{
    char text[32];
    snprintf(text, sizeof text, "%lld", (long long)count);
    summary_add(summary, key, text, text);
}

void summary_add_number(Summary *summary, const char *key, double number)
{
    Buffer text = {0};
    buffer_add_number(&text, number);
    summary_add(summary, key, isfinite(number) ? text.at : "null", text.at);
    buffer_free(&text);
}

void summary_add_text(Summary *summary, const char *key, const char *text)
{
    Buffer json = {0};
    buffer_add_json(&json, text);
    summary_add(summary, key, json.at, text);
    buffer_free(&json);
}

void summary_add_list(Summary *summary, const char *key, const char *json, int64_t count)
{
    summary_add(summary, key, json, CPLSPrintf("%lld", (long long)count));
}

void summary_free(Summary *summary)
{
    buffer_free(&summary->invalid_json);
    buffer_free(&summary->invalid_text);
    buffer_free(&summary->json);
    buffer_free(&summary->text);
}
