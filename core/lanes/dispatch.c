#include "columns.h"

#include "moments/engine.h"

const lane_engine *filon_lane_engine(void)
{
#ifdef FILON_X86_ENGINES
    size_t width = filon_engine_for(MAX_LANES, 1)->width;
    if (width > 2)
        return width == 8 ? &filon_lanes_avx512 : &filon_lanes_avx2;
#endif
    return &filon_lanes_pair;
}
