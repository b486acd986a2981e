/* What a file is, from its bytes. Formats that are not read are known by name all the same, since
 * they would pass for bare doubles. No signature is so short that doubles have it by more than one
 * chance in 10^9. */
#include "table.h"

#include <stdint.h>

typedef struct {
    size_t offset;
    const char *bytes;
    size_t length;
    const char *name;
} signature;

#define AT(offset, bytes) (offset), (bytes), sizeof(bytes) - 1
#define AS_CSV "; save the table as CSV"
#define UNPACK "; unpack it first"
#define MAT "a MATLAB .mat file; save the table with writematrix or csvwrite"
#define R_DATA "R data (.rds or .RData); save the table with write.csv"
#define PICKLE "a Python pickle" AS_CSV ", or the array with numpy.save"

static const signature SIGNATURES[] = {
    {AT(0, "MATLAB 5.0 MAT"), MAT},
    {AT(0, "MATLAB 7.3 MAT"), MAT},
    {AT(0, "Octave-1-"), "Octave's binary .mat format; save the table with csvwrite"},
    {AT(0, "\x89HDF\r\n"), "HDF5 (.h5, .nc, .jld2 or .mat)" AS_CSV},
    {AT(0, "\x0E\x03\x13\x01"), "HDF4" AS_CSV},
    {AT(0, "CDF\x01"), "netCDF (.nc)" AS_CSV},
    {AT(0, "CDF\x02"), "netCDF (.nc)" AS_CSV},
    {AT(0, "CDF\x05"), "netCDF (.nc)" AS_CSV},
    {AT(0, "\xD0\xCF\x11\xE0\xA1\xB1"), "an Excel .xls workbook" AS_CSV},
    {AT(0, "PAR1"), "Parquet" AS_CSV},
    {AT(0, "ARROW1"), "Arrow or Feather" AS_CSV},
    {AT(0, "SQLite format 3"), "an SQLite database" AS_CSV},
    {AT(0, "SIMPLE  = "), "FITS" AS_CSV},
    {AT(0, "TDSm"), "LabVIEW's TDMS" AS_CSV},
    {AT(0, "root\0"), "a ROOT file" AS_CSV},
    {AT(0, "<stata_dta>"), "a Stata .dta file" AS_CSV},
    {AT(8, "WAVEfmt "), "a .wav file" AS_CSV},
    {AT(0, "X\n\0\0\0"), R_DATA},
    {AT(0, "RDX2\n"), R_DATA},
    {AT(0, "RDX3\n"), R_DATA},
    {AT(0, "\x80\x03"
           "cnumpy"),
     PICKLE},
    {AT(0, "\x80\x02"
           "cnumpy"),
     PICKLE},
    {AT(0, "%PDF-"), "a PDF document" AS_CSV},
    {AT(0, "\x89PNG\r\n"), "a PNG image" AS_CSV},
    {AT(4, "1AY&SY"), "compressed with bzip2" UNPACK},
    {AT(0, "\xFD"
           "7zXZ\0"),
     "compressed with xz" UNPACK},
    {AT(0, "\x28\xB5\x2F\xFD"), "compressed with zstd" UNPACK},
    {AT(0, "7z\xBC\xAF\x27\x1C"), "a 7z archive" UNPACK},
    {AT(257, "ustar"), "a tar archive" UNPACK},
};

static bool has_at(span file, size_t offset, const char *bytes, size_t length)
{
    return length_of(file) >= offset + length && memcmp(file.start + offset, bytes, length) == 0;
}

static uint32_t unit_at(const char *at, encoding e)
{
    uint32_t unit = 0;
    for (size_t i = 0; i < e.unit; i++)
        unit = unit << 8 | (unsigned char)at[e.big_endian ? i : e.unit - 1 - i];
    return unit;
}

/* A zip archive begins with the name of its first member. */
static const char *kind_of_zip(span file)
{
    if (has_at(file, AT(30, "[Content_Types]")) || has_at(file, AT(30, "_rels/")) ||
        has_at(file, AT(30, "docProps/")) || has_at(file, AT(30, "xl/")))
        return "an Excel .xlsx workbook" AS_CSV;
    if (has_at(file, AT(30, "mimetype")))
        return "an OpenDocument .ods workbook" AS_CSV;
    return "a zip archive, such as NumPy's .npz; save one array with numpy.save, or the table with "
           "numpy.savetxt";
}

/* Three bytes, then flags, a level and a system that have few values (RFC 1952). */
static bool is_gzip(span file)
{
    const unsigned char *b = (const unsigned char *)file.start;
    return length_of(file) >= 10 && has_at(file, AT(0, "\x1F\x8B\x08")) && b[3] < 32 && b[8] <= 4 &&
           (b[9] <= 19 || b[9] == 255);
}

/* A protocol of 4 or 5, and a frame of under 4 GB. */
static bool is_pickle(span file)
{
    return (has_at(file, AT(0, "\x80\x04\x95")) || has_at(file, AT(0, "\x80\x05\x95"))) &&
           has_at(file, AT(7, "\0\0\0\0"));
}

/* Level 4 has no signature, but five small integers: type, rows, columns, whether complex, and the
 * length of the name that follows. */
static bool is_old_mat(span file)
{
    if (length_of(file) < 22)
        return false;
    uint32_t word[5];
    for (size_t i = 0; i < 5; i++)
        word[i] = unit_at(file.start + 4 * i, (encoding){4, false});
    return word[0] <= 52 && word[1] > 0 && word[2] > 0 &&
           (uint64_t)word[1] * word[2] <= length_of(file) && word[3] <= 1 && word[4] >= 2 &&
           word[4] <= 64 && is_letter(file.start[20]) && has_at(file, 19 + word[4], "", 1);
}

const char *filon_foreign_format(span file)
{
    for (const signature *s = SIGNATURES; s < SIGNATURES + sizeof SIGNATURES / sizeof *s; s++)
        if (has_at(file, s->offset, s->bytes, s->length))
            return s->name;
    if (has_at(file, AT(0, "PK\x03\x04")) || has_at(file, AT(0, "PK\x05\x06")))
        return kind_of_zip(file);
    if (is_gzip(file))
        return "compressed with gzip" UNPACK;
    return is_pickle(file) ? PICKLE : is_old_mat(file) ? MAT : NULL;
}

/* From a byte-order mark, or from the zeros in a first character of ASCII. */
encoding filon_encoding_of(span file)
{
    for (size_t unit = 4; unit > 1; unit /= 2)
        for (int big = 0; big < 2 && length_of(file) >= unit; big++) {
            encoding e = {unit, big};
            uint32_t first = unit_at(file.start, e);
            if (first == 0xFEFF || (first > 0 && first < 0x80))
                return e;
        }
    return (encoding){1, false};
}

/* No number has a character beyond the first plane, so those need not survive. */
size_t filon_to_utf8(span file, encoding from, char *out)
{
    char *next = out;
    for (; length_of(file) >= from.unit; file.start += from.unit) {
        uint32_t c = unit_at(file.start, from);
        c = c > 0xFFFF ? '?' : c;
        if (c >= 0x800)
            *next++ = (char)(0xE0 | c >> 12);
        if (c >= 0x80)
            *next++ = (char)(c >= 0x800 ? 0x80 | (c >> 6 & 0x3F) : 0xC0 | c >> 6);
        *next++ = (char)(c >= 0x80 ? 0x80 | (c & 0x3F) : c);
    }
    return (size_t)(next - out);
}

/* DOS ended a file with Ctrl-Z. */
static bool is_text(span file)
{
    encoding e = filon_encoding_of(file);
    for (; length_of(file) >= e.unit; file.start += e.unit) {
        while (e.unit == 1 && length_of(file) > 1 && (unsigned char)*file.start >= ' ')
            file.start++;
        uint32_t c = unit_at(file.start, e);
        if (c < ' ' && (c < '\t' || c > '\r') && !(c == 0x1A && length_of(file) == e.unit))
            return false;
    }
    return true;
}

filon_format filon_format_of(const void *bytes, size_t length)
{
    if (!bytes)
        return length ? FILON_FORMAT_UNKNOWN : FILON_FORMAT_TEXT;
    span file = {bytes, (const char *)bytes + length};
    if (has_at(file, AT(0, "\x93NUMPY")))
        return FILON_FORMAT_NPY;
    if (filon_foreign_format(file))
        return FILON_FORMAT_FOREIGN;
    return is_text(file) ? FILON_FORMAT_TEXT : FILON_FORMAT_UNKNOWN;
}
