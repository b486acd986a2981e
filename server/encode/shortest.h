#ifndef FILOND_SHORTEST_H
#define FILOND_SHORTEST_H

#ifdef __cplusplus
extern "C" {
#endif

enum { LONGEST_DOUBLE = 24 }; /* -2.2250738585072014e-308 */

/* Writes the shortest JSON number that reads back as x, or null if x is not finite. Returns the
 * end of the text, which is not terminated. */
char *write_shortest(char *out, double x);

#ifdef __cplusplus
}
#endif

#endif
