#include "special.h"

#include "lanes/columns.h"
#include "moments/engine.h"

bool filon_special_values(operation op, const double x[2], const double order[2], interval y[2])
{
    double cells[4][MAX_LANES], zeros[MAX_LANES] = {0};
    for (size_t i = 0; i < MAX_LANES; i++) {
        cells[0][i] = x[i % 2];
        cells[1][i] = order[i % 2];
    }
    const step steps[] = {[2] = {op, .a = 0, .b = 1}};
    const column columns[] = {
        {cells[0], zeros, zeros, 0}, {cells[1], zeros, zeros, 0}, {cells[2], zeros, cells[3], 0}};
    filon_lane_engine()->run(steps, &(step_id){2}, 1, columns, 1);
    for (size_t i = 0; i < 2; i++) {
        double value = cells[2][i], error = ERROR_MARGIN * cells[3][i];
        if (!isfinite(value + error))
            return false;
        y[i] = outward(value - error, value + error);
    }
    return true;
}

enclosure filon_enclose_special(const domain *d, operation op, const enclosure *argument,
                                interval order)
{
    if (op <= OP_AIRY_BI)
        return filon_enclose_bessel(d, op, argument, order);
    if (op >= OP_LEGENDRE)
        return filon_enclose_polynomial(d, op, argument, order);
    return op == OP_GAMMA       ? filon_enclose_gamma(d, argument)
           : op == OP_LOG_GAMMA ? filon_enclose_log_gamma(d, argument)
                                : filon_enclose_integral(d, op, argument);
}
