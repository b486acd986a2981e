/* Arrays that grow. */
#ifndef FILON_ROOM_H
#define FILON_ROOM_H

#include <stdlib.h>

/* Grows an array by half when it is full. Returns NULL, and leaves it be, if memory has run out. */
static inline void *with_room(void *array, size_t count, size_t *room, size_t item_bytes)
{
    if (count < *room)
        return array;
    size_t more = *room + *room / 2 + 1024 / item_bytes + 2;
    array = realloc(array, more * item_bytes);
    if (array)
        *room = more;
    return array;
}

#endif
