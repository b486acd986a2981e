/* Content-Encoding: gzip. A first pass only counts, so that a small body which inflates past the
 * limit never holds any memory, and any other gets exactly its room. */
#include "decode.h"

#include <stdlib.h>

#define ZLIB_CONST
#include <zlib.h>

/* zlib's window and state take 40 kB. Deflate packs 258 bytes into two bits at best. */
enum { ZLIB_BYTES = 48 << 10, STEP = 16 << 10, GREATEST_RATIO = 1032 };
static const double NANOSECONDS_PER_BYTE = 10;

double inflation_nanoseconds(const raw_request *raw, size_t limit)
{
    size_t most =
        raw->body_length < limit / GREATEST_RATIO ? raw->body_length * GREATEST_RATIO : limit;
    return NANOSECONDS_PER_BYTE * (double)most;
}

static uInt at_most(size_t bytes, size_t most)
{
    return (uInt)(bytes < most ? bytes : most);
}

/* Writes to `out`, unless it is NULL, and stops once *size is past `room`. A file may be several
 * streams, one after another, and zeros may pad each, as on a tape. Returns zlib's status. */
static int run(z_stream *z, const raw_request *raw, char *out, size_t room, size_t *size)
{
    unsigned char discarded[STEP];
    const unsigned char *end = (const unsigned char *)raw->body + raw->body_length;
    int status = inflateReset(z);
    z->next_in = (const unsigned char *)raw->body;
    for (*size = 0; status == Z_OK && *size <= room;) {
        bool keep = out && *size < room;
        uInt offered = keep ? at_most(room - *size, 1 << 30) : STEP;
        z->avail_in = at_most((size_t)(end - z->next_in), 1 << 30);
        z->next_out = keep ? (unsigned char *)out + *size : discarded;
        z->avail_out = offered;
        status = inflate(z, Z_NO_FLUSH);
        *size += offered - z->avail_out;
        while (status == Z_STREAM_END && z->next_in < end && *z->next_in == 0)
            z->next_in++;
        if (status == Z_STREAM_END && z->next_in < end)
            status = inflateReset(z);
    }
    return status;
}

static bool check_stream(const z_stream *z, int status, refusal *why)
{
    if (status == Z_MEM_ERROR)
        return refuse_no_memory(why);
    return status == Z_STREAM_END ||
           REFUSE(why, 400, NULL, "the body is not the gzip that Content-Encoding declares: %s",
                  z->msg ? z->msg : "it ends too soon");
}

static bool replace_body(z_stream *z, raw_request *raw, size_t limit, account *memory, refusal *why)
{
    size_t size;
    int status = run(z, raw, NULL, limit, &size);
    if (size > limit)
        return REFUSE(why, 413, NULL,
                      "the body inflates to more than the limit of %zu MB (--max-body-mb); send it "
                      "in parts, or as binary samples",
                      limit >> 20);
    char *body = check_stream(z, status, why) ? account_allocate(memory, size + 1, 413, why) : NULL;
    if (!body || !check_stream(z, run(z, raw, body, size, &size), why)) {
        free(body);
        return false;
    }
    free(raw->body);
    account_refund(memory, raw->body_length);
    raw->body = body;
    raw->body_length = size;
    raw->gzip = false;
    return true;
}

bool request_inflate(raw_request *raw, size_t limit, account *memory, refusal *why)
{
    enum { GZIP_ONLY = 16 };
    z_stream z = {0};
    if (!account_charge(memory, ZLIB_BYTES, 413, why))
        return false;
    bool inflated = inflateInit2(&z, GZIP_ONLY + MAX_WBITS) == Z_OK
                        ? replace_body(&z, raw, limit, memory, why)
                        : refuse_no_memory(why);
    inflateEnd(&z);
    account_refund(memory, ZLIB_BYTES);
    return inflated;
}
