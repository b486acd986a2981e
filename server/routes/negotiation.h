/* Media types: what a body is, and which form of reply the client prefers. */
#ifndef FILOND_NEGOTIATION_H
#define FILOND_NEGOTIATION_H

#include "encode/answer.h"

#define OCTET_STREAM "application/octet-stream"

/* Whether `text` begins with this type, whatever parameters follow. */
bool is_media_type(const char *text, const char *type);

reply_format wanted_format(const char *accept);

#endif
