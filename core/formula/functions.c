/* The table of functions, under MATLAB's, NumPy's, SciPy's and Julia's names. */
#include "elementary.h"

#include "base/locks.h"

#include <string.h>

#define LIBM(name) .real = (name), .precise = WIDE(name)
#define OWN(name) .real = (name), .precise = name##_wide
#define COMPLEX(name) .of_complex = c##name, .precise_complex = filon_wide_##name

/* Texts that several rows share. A place that is singular only off the line is written as a complex
 * number that comes near 0. */
#define AT_ONES "(1-u)*(1+u)"
#define NEAR_ZERO "u+i"
#define POLES_OF(z) "(sinpi(min(real(" z "),0.5))+i*imag(" z "))"
#define AT_POLES_OF_GAMMA POLES_OF("u")
#define UNLESS_WHOLE_ORDER "v+i*(u<=floor(u))"

/* exp(iu) and exp(u), for complex u. _re and _im take a sum apart, term by term. */
#define UP "exp(-_im(u))*_cis(_re(u))"
#define DOWN "exp(_im(u))*_cis(-_re(u))"
#define RISE "exp(_re(u))*_cis(_im(u))"
#define FALL "exp(-_re(u))*_cis(-_im(u))"

/* J and Y are the parts of a Hankel function, which cancel in J below the turning point. */
#define HANKEL(order, x) "(_hankel(" order "," x ")*_cis(" x "))"
#define PAST_TURNING(order, x) x "-abs(" order ")-2"
#define AIRY "(_airy(-u)*_cis(2/3*(-u)^1.5))"
#define SICI(x) "(_sici(" x ")*_cis(" x "))"

/* The same off the real axis. Right of 0, J and Y are half the sum and the difference of two waves,
 * here with their size divided by exp(shift). The left is a turn by SIDE pi from there. */
#define NEAR_ORIGIN(z) "(1+real(" z "*conj(" z ")))"
#define AT_ORIGIN_UNLESS_WHOLE "_where(u>floor(u),v," NEAR_ORIGIN("v") ")"
#define OUT(order, z, shift) "_hankel1(" order "," z ")*exp(-_im(" z ")-" shift ")*_cis(_re(" z "))"
#define IN(order, z, shift) "_hankel2(" order "," z ")*exp(_im(" z ")-" shift ")*_cis(-_re(" z "))"
#define WAVES_OF_J(z, shift) "((" OUT("u", z, shift) "+" IN("u", z, shift) ")/2)"
#define WAVES_OF_Y(z) "((" OUT("u", z, "0") "-" IN("u", z, "0") ")/2i)"
#define SIDE "(1-2*(_im(v)<0))"
#define WAVES_OF_I(shift)                                                        \
    {PAST_TURNING("u", "_im(v)"), "cis(pi*u/2)*" WAVES_OF_J("(-i*v)", shift)},   \
    {                                                                            \
        PAST_TURNING("u", "-_im(v)"), "cis(-pi*u/2)*" WAVES_OF_J("(i*v)", shift) \
    }
#define FALLING(z) "exp(-_re(" z "))*_cis(-_im(" z "))"
#define AIRY_ON_LEFT(turn)                                                                   \
    {                                                                                        \
        "-_re(u)-2",                                                                         \
            "sqrt(-u/12)*(cis(" turn                                                         \
            ")*" OUT("1/3", "(2/3*(-u)^1.5)", "0") "+cis(-" turn                             \
                                                   ")*" IN("1/3", "(2/3*(-u)^1.5)", "0") ")" \
    }
#define ERFC_BEYOND(z) "_erfcx(" z ")*" FALLING("u^2")
#define FRESNEL(x) "((0.5+0.5i)*(1-_erfcx(sqrt(pi)*(0.5-0.5i)*" x ")*_cis(pi/2*u^2)))"
#define FRESNEL_OFF_AXIS(sign) "(erf(sqrt(pi)*(0.5+0.5i)*u)" sign "i*erf(sqrt(pi)*(0.5-0.5i)*u))"
#define ON_SEGMENT "u*acos(max(min(v,1),-1))"

/* clang-format off */
static const function FUNCTIONS[] = {
    /* Exponentials, logarithms and roots. */
    {"exp ", .traits = GROWS, .sensitivity = LIKE_EXP, LIBM(exp), COMPLEX(exp), .exponent = "_re(u)",
     .angle = "_im(u)", .waves = {{.is = RISE}}, .operation = OP_EXP},
    {"expm1 ", .traits = GROWS | KEEPS_ZEROS, LIBM(expm1),
     .definition = "expm1(real(u))*cos(imag(u))-2*sin(imag(u)/2)^2+i*exp(real(u))*sin(imag(u))",
     .operation = OP_EXPM1},
    {"log ln ", .traits = CUT_ON_REAL, .sensitivity = LIKE_LOG, LIBM(log), COMPLEX(log),
     .singular = "u", .operation = OP_LOG},
    {"log1p ", LIBM(log1p), .singular = "1+u",
     .definition = "log1p(real(u)*(2+real(u))+imag(u)^2)/2+i*atan2(imag(u),1+real(u))",
     .operation = OP_LOG1P},
    {"log10 ", .sensitivity = LIKE_LOG, LIBM(log10), .singular = "u", .operation = OP_LOG10},
    {"log2 ", .sensitivity = LIKE_LOG, LIBM(log2), .singular = "u", .operation = OP_LOG2},
    {"sqrt ", .traits = KEEPS_ZEROS | CUT_ON_REAL, .sensitivity = LIKE_ROOT, LIBM(sqrt),
     COMPLEX(sqrt), .singular = "u", .operation = OP_SQRT},
    {"cbrt ", .traits = KEEPS_ZEROS, .sensitivity = LIKE_ROOT, LIBM(cbrt), .singular = "u",
     .operation = OP_CBRT},
    {"pow power ", 1, .definition = "u^v"},
    {"_power ", 1, .angle = "_im(v)*log(u)", .waves = {{"u", "u^_re(v)*_cis(_im(v)*log(u))"}}},
    {"hypot ", 1, .definition = "sqrt(abs(u)^2+abs(v)^2)"},

    /* Parts of a complex number. */
    {"abs fabs ", .traits = REAL_VALUED | BREAKS | KEEPS_ZEROS, .sensitivity = AT_MOST_ONE,
     LIBM(fabs), .of_complex = modulus, .precise_complex = filon_wide_abs, .singular = "u",
     .operation = OP_ABS},
    {"real re ", .traits = REAL_VALUED, .sensitivity = AT_MOST_ONE, .definition = "u",
     .of_complex = real_part, .precise_complex = real_part_wide, .operation = OP_REAL},
    {"imag im ", .traits = REAL_VALUED, .sensitivity = AT_MOST_ONE, .definition = "u-u",
     .of_complex = imaginary_part, .precise_complex = imaginary_part_wide, .operation = OP_IMAG},
    {"conj ", .sensitivity = AT_MOST_ONE, .definition = "u", .of_complex = conj,
     .precise_complex = conjugate_wide, .operation = OP_CONJ},
    {"angle arg ", .definition = "imag(log(u+0i))"},
    {"atan2 ", 1, .definition = "angle(_real(v)+i*_real(u))"},
    {"cis ", .definition = "exp(i*u)"},
    {"_cis ", .traits = UNIT_WAVE, .amplitude = unit_wave},

    /* Steps and choices. The comparisons are written with _positive. */
    {"sign ", .traits = BREAKS, .sensitivity = BY_STEPS, OWN(sign), .singular = "u",
     .definition = "where(abs(u),u/abs(u),u)", .operation = OP_SIGN},
    {"_positive ", .traits = BREAKS, .sensitivity = BY_STEPS, OWN(positive), .singular = "u",
     .operation = OP_POSITIVE},
    {"heaviside ", .definition = "(1+sign(_real(u)))/2"},
    {"heaviside ", 1, .definition = "where(sign(_real(u)),u>0,v)"},
    {"floor ", .traits = BREAKS, .sensitivity = BY_STEPS, LIBM(floor), .singular = "sinpi(u)",
     .operation = OP_FLOOR},
    {"ceil ", .definition = "0-floor(-u)"},
    {"mod ", 1, .definition = "u-v*floor(u/v)"},
    {"min minimum fmin ", 1, .definition = "where(u<v,u,v)"},
    {"max maximum fmax ", 1, .definition = "where(u>v,u,v)"},
    {"where ifelse ", 2, .definition = "_where(_real(u),v,w)"},

    /* Circular functions. */
    {"sin ", .traits = TURNS, .sensitivity = AT_MOST_ONE, LIBM(sin), COMPLEX(sin),
     .angle = "_re(u)", .waves = {{.is = "(" UP "-" DOWN ")/2i"}}, .operation = OP_SIN},
    {"cos ", .traits = TURNS, .sensitivity = AT_MOST_ONE, LIBM(cos), COMPLEX(cos),
     .angle = "_re(u)", .waves = {{.is = "(" UP "+" DOWN ")/2"}}, .operation = OP_COS},
    {"tan ", .traits = TURNS, LIBM(tan), .of_complex = ctan, .singular = "cos(u)",
     .operation = OP_TAN},
    {"csc ", .definition = "1/sin(u)"},
    {"sec ", .definition = "1/cos(u)"},
    {"cot ", .definition = "cos(u)/sin(u)"},
    {"sinpi ", .traits = TURNS, OWN(sin_pi), .definition = "sin(pi*u)",
     .angle = "pi*u", .waves = {{.is = "imag(_cis(pi*u))"}}, .operation = OP_SINPI},
    {"cospi ", .traits = TURNS, OWN(cos_pi), .definition = "cos(pi*u)",
     .angle = "pi*u", .waves = {{.is = "real(_cis(pi*u))"}}, .operation = OP_COSPI},
    {"sinc ", .traits = TURNS, OWN(sinc), .definition = "where(abs(u),sinpi(u)/(pi*u),1)",
     .singular = NEAR_ZERO, .angle = "pi*u",
     .waves = {{"u-0.5", "imag(_cis(pi*u))/(pi*u)"}, {"-u-0.5", "imag(_cis(pi*u))/(pi*u)"}},
     .operation = OP_SINC},
    {"asin ", .traits = KEEPS_ZEROS | CUT_ON_REAL, LIBM(asin), .of_complex = casin,
     .singular = AT_ONES, .operation = OP_ASIN},
    {"acos ", .traits = CUT_ON_REAL, LIBM(acos), .of_complex = cacos, .singular = AT_ONES,
     .operation = OP_ACOS},
    {"atan ", .traits = KEEPS_ZEROS | CUT_ON_IMAGINARY, .sensitivity = LIKE_ROOT, LIBM(atan),
     .of_complex = catan, .singular = "1+u^2", .operation = OP_ATAN},
    {"acsc ", .definition = "asin(1/u)"},
    {"asec ", .definition = "acos(1/u)"},
    {"acot ", .definition = "atan(1/u)"},

    /* Hyperbolic functions. */
    {"sinh ", .traits = GROWS, LIBM(sinh), COMPLEX(sinh),
     .exponent = "abs(_re(u))",
     .angle = "_im(u)", .waves = {{.is = "(" RISE "-" FALL ")/2"}}, .operation = OP_SINH},
    {"cosh ", .traits = GROWS, .sensitivity = LIKE_EXP, LIBM(cosh), COMPLEX(cosh),
     .exponent = "abs(_re(u))",
     .angle = "_im(u)", .waves = {{.is = "(" RISE "+" FALL ")/2"}}, .operation = OP_COSH},
    {"tanh ", .traits = GROWS, .sensitivity = LIKE_ROOT, LIBM(tanh), .of_complex = ctanh,
     .singular = "cosh(u)", .operation = OP_TANH},
    {"csch ", .definition = "1/sinh(u)"},
    {"sech ", .definition = "1/cosh(u)"},
    {"coth ", .definition = "1/tanh(u)"},
    {"asinh ", .traits = KEEPS_ZEROS | CUT_ON_IMAGINARY, .sensitivity = LIKE_ROOT, LIBM(asinh),
     .of_complex = casinh, .singular = "1+u^2", .operation = OP_ASINH},
    {"acosh ", .traits = CUT_ON_REAL, LIBM(acosh), .of_complex = cacosh, .singular = AT_ONES,
     .operation = OP_ACOSH},
    {"atanh ", .traits = KEEPS_ZEROS | CUT_ON_REAL, LIBM(atanh), .of_complex = catanh,
     .singular = AT_ONES, .operation = OP_ATANH},
    {"acsch ", .definition = "asinh(1/u)"},
    {"asech ", .definition = "acosh(1/u)"},
    {"acoth ", .definition = "atanh(1/u)"},

    /* Bessel and Airy functions. */
    {"j0 besselj0 ", .operation = OP_J0,
     .traits = TURNS, LIBM(j0), .singular = NEAR_ZERO, .angle = "u",
     .waves = {{"u-2", "real" HANKEL("0", "u")}, {"-u-2", "real" HANKEL("0", "-u")}},
     .off_axis = "_besselj(0,u)"},
    {"j1 besselj1 ", .operation = OP_J1,
     .traits = TURNS, LIBM(j1), .singular = NEAR_ZERO, .angle = "u",
     .waves = {{"u-3", "real" HANKEL("1", "u")}, {"-u-3", "-real" HANKEL("1", "-u")}},
     .off_axis = "_besselj(1,u)"},
    {"y0 bessely0 ", .operation = OP_Y0,
     .traits = TURNS, LIBM(y0), .singular = "u", .angle = "u",
     .waves = {{"u-2", "imag" HANKEL("0", "u")}},
     .off_axis = "_bessely(0,u)"},
    {"y1 bessely1 ", .operation = OP_Y1,
     .traits = TURNS, LIBM(y1), .singular = "u", .angle = "u",
     .waves = {{"u-3", "imag" HANKEL("1", "u")}},
     .off_axis = "_bessely(1,u)"},
    {"besselj jv jn ", 1, .operation = OP_BESSEL_J,
     .traits = TURNS, .of_order = filon_bessel_j,
     .singular = UNLESS_WHOLE_ORDER, .angle = "v",
     .waves = {{PAST_TURNING("u", "v"), "real" HANKEL("u", "v")},
               {PAST_TURNING("u", "-v"), "(-1)^u*real" HANKEL("u", "-v")}},
     .off_axis = "_besselj(_real(u),v)"},
    {"bessely yv yn ", 1, .operation = OP_BESSEL_Y,
     .traits = TURNS, .of_order = filon_bessel_y, .singular = "v",
     .angle = "v", .waves = {{PAST_TURNING("u", "v"), "imag" HANKEL("u", "v")}},
     .off_axis = "_bessely(_real(u),v)"},
    {"hankel1 hankelh1 besselh ", 1, .definition = "besselj(u,v)+i*bessely(u,v)",
     .off_axis = "_hankel1(_real(u),v)*exp(i*v)"},
    {"hankel2 hankelh2 ", 1, .definition = "besselj(u,v)-i*bessely(u,v)",
     .off_axis = "_hankel2(_real(u),v)*exp(-i*v)"},
    {"besselh ", 2, .definition = "besselj(u,w)+i*bessely(u,w)*where(abs(v-1.5)-0.5,0/0,3-2*v)",
     .off_axis = "where(abs(v-1.5)-0.5,0/0,where(v-1,hankel2(u,w),hankel1(u,w)))"},
    {"_hankel ", 1, .amplitude = filon_hankel_amplitude},
    {"spherical_jn sphericalbesselj ", 1,
     .definition = "where(v,sign(v)^u*sqrt(pi/2/abs(v))*besselj(u+0.5,abs(v)),0^u)",
     .off_axis = "where(abs(v),sqrt(pi/2)/sqrt(v)*besselj(u+0.5,v),0^u)"},
    {"spherical_yn sphericalbessely ", 1,
     .definition = "sign(v)^(u+1)*sqrt(pi/2/abs(v))*bessely(u+0.5,abs(v))",
     .off_axis = "sqrt(pi/2)/sqrt(v)*bessely(u+0.5,v)"},
    {"besseli iv ", 1, .operation = OP_BESSEL_I,
     .traits = GROWS, .of_order = filon_bessel_i, .singular = UNLESS_WHOLE_ORDER,
     .exponent = "abs(v)",
     .off_axis = "_besseli(_real(u),v)"},
    {"besselk kv kn ", 1, .operation = OP_BESSEL_K,
     .traits = GROWS, .of_order = filon_bessel_k, .singular = "v",
     .exponent = "-v",
     .off_axis = "_kve(_real(u),v)*exp(-v)"},
    {"ive besselix ", 1, .operation = OP_BESSEL_I_SCALED,
     .of_order = filon_bessel_i_scaled, .singular = "v",
     .off_axis = "_ive(_real(u),v)"},
    {"kve besselkx ", 1, .operation = OP_BESSEL_K_SCALED,
     .of_order = filon_bessel_k_scaled, .singular = "v",
     .off_axis = "_kve(_real(u),v)"},
    {"i0 besseli0 ", .definition = "besseli(0,u)"},
    {"i1 besseli1 ", .definition = "besseli(1,u)"},
    {"k0 besselk0 ", .definition = "besselk(0,u)"},
    {"k1 besselk1 ", .definition = "besselk(1,u)"},
    {"airyai ", .operation = OP_AIRY_AI,
     .traits = TURNS | GROWS, .special = filon_airy_ai,
     .angle = "2/3*max(-u,0)^1.5", .waves = {{"-u-2", "real" AIRY}},
     .off_axis = "_airyai(u)"},
    {"airybi ", .operation = OP_AIRY_BI,
     .traits = TURNS | GROWS, .special = filon_airy_bi,
     .angle = "2/3*max(-u,0)^1.5", .waves = {{"-u-2", "-imag" AIRY}},
     .off_axis = "_airybi(u)"},
    {"_airy ", .amplitude = airy_amplitude},

    /* The gamma and error functions, and other integrals. */
    {"gamma ", .operation = OP_GAMMA,
     .traits = GROWS, LIBM(tgamma), .of_complex = complex_gamma,
     .singular = AT_POLES_OF_GAMMA, .exponent = "lgamma(1+abs(_re(u)))"},
    /* Its exponent is that of the right side on both: a true one would cancel to noise far out. */
    {"_rgamma ", .traits = GROWS | TURNS, OWN(over_gamma), .singular = NEAR_ZERO,
     .exponent = "-lgamma(1+abs(u))", .angle = "pi*min(u,0)",
     .waves = {{"-u-1", "gamma(1-u)/pi*imag(_cis(pi*u))"}}},
    {"lgamma gammaln loggamma ", .operation = OP_LOG_GAMMA,
     OWN(log_gamma), .singular = AT_POLES_OF_GAMMA,
     .off_axis = "_loggamma(u)"},
    {"digamma psi ", .special = filon_digamma, .singular = AT_POLES_OF_GAMMA,
     .off_axis = "_digamma(u)"},
    {"erf ", .operation = OP_ERF,
     .traits = KEEPS_ZEROS, .sensitivity = LIKE_ROOT, LIBM(erf), .exponent = "-u*abs(u)",
     .off_axis = "_erf(u)"},
    {"erfc ", .operation = OP_ERFC,
     LIBM(erfc), .exponent = "-u*abs(u)",
     .off_axis = "_erfc(u)"},
    {"erfcx ", .operation = OP_ERFCX,
     .special = filon_erfcx, .singular = NEAR_ZERO, .exponent = "min(u,0)^2",
     .off_axis = "_erfcx(u)"},
    {"dawsn dawson ", .operation = OP_DAWSON,
     .traits = KEEPS_ZEROS, .special = filon_dawson, .singular = NEAR_ZERO,
     .off_axis = "sqrt(pi)*0.5i*(exp(-u^2)-wofz(u))"},
    {"ellipk elliptick ", .definition = "ellipkm1(1-u)"},
    {"ellipkm1 ", .operation = OP_ELLIPTIC_K,
     .special = filon_elliptic_k, .singular = "u"},
    {"ellipe elliptice ", .definition = "_ellipem1(1-u)"},
    {"_ellipem1 ", .operation = OP_ELLIPTIC_E,
     .special = filon_elliptic_e, .singular = "u"},
    {"sinint ", .operation = OP_SININT,
     .traits = TURNS | KEEPS_ZEROS, .special = filon_sine_integral,
     .singular = NEAR_ZERO, .angle = "u",
     .waves = {{"u-2", "pi/2+imag" SICI("u")}, {"-u-2", "-pi/2-imag" SICI("-u")}}},
    {"cosint ", .operation = OP_COSINT,
     .traits = TURNS, .special = filon_cosine_integral, .singular = "u", .angle = "u",
     .waves = {{"u-2", "real" SICI("u")}}},
    {"_sici ", .amplitude = sici_amplitude},
    {"exp1 expint ", .operation = OP_EXP1,
     .traits = GROWS, .special = filon_exponential_integral, .singular = "u",
     .off_axis = "_uppergamma(0,u)*exp(-u)"},
    {"expi expinti ei ", .operation = OP_EXPI,
     .traits = GROWS, .special = filon_exponential_integral_ei, .singular = "u"},
    {"factorial ", .definition = "gamma(u+1)"},
    {"gammasgn ", .definition = "sign(sinpi(min(u,0.5)))"},
    {"beta ", 1,
     .definition = "gammasgn(u)*gammasgn(v)*gammasgn(u+v)*exp(lgamma(u)+lgamma(v)-lgamma(u+v))",
     .off_axis = "gamma(u)*gamma(v)/gamma(u+v)"},
    {"expit ", .definition = "1/(1+exp(-u))"},
    {"wofz faddeeva ", .definition = "_erfcx(-i*u)"},
    {"erfi ", .definition = "2/sqrt(pi)*exp(u^2)*dawsn(u)", .off_axis = "-i*erf(i*u)"},
    {"erfinv ", .traits = KEEPS_ZEROS, .special = filon_inverse_erf, .singular = AT_ONES},
    {"fresnelc ", .operation = OP_FRESNEL_C, .traits = TURNS | KEEPS_ZEROS,
     .special = filon_fresnel_c, .singular = NEAR_ZERO, .angle = "pi/2*u*abs(u)",
     .waves = {{"u-2", "real" FRESNEL("u")}, {"-u-2", "-real" FRESNEL("-u")}},
     .off_axis = "(1-i)/4*" FRESNEL_OFF_AXIS("+")},
    {"fresnels ", .operation = OP_FRESNEL_S, .traits = TURNS | KEEPS_ZEROS,
     .special = filon_fresnel_s, .singular = NEAR_ZERO, .angle = "pi/2*u*abs(u)",
     .waves = {{"u-2", "imag" FRESNEL("u")}, {"-u-2", "-imag" FRESNEL("-u")}},
     .off_axis = "(1+i)/4*" FRESNEL_OFF_AXIS("-")},

    /* Orthogonal polynomials. They have angles, but no form as waves. */
    {"legendre eval_legendre legendrep ", 1, .operation = OP_LEGENDRE, .traits = TURNS,
     .of_order = filon_legendre, .singular = "1+" UNLESS_WHOLE_ORDER, .angle = ON_SEGMENT},
    {"chebyshevt eval_chebyt ", 1, .operation = OP_CHEBYSHEV, .traits = TURNS,
     .of_order = filon_chebyshev, .singular = "1+" UNLESS_WHOLE_ORDER, .angle = ON_SEGMENT},
    {"hermite eval_hermite hermiteh ", 1, .operation = OP_HERMITE, .traits = TURNS,
     .of_order = filon_hermite, .singular = "v+i", .angle = "u*atan(v/sqrt(abs(u)+1))"},
    {"laguerre eval_laguerre laguerrel ", 1, .operation = OP_LAGUERRE, .traits = TURNS,
     .of_order = filon_laguerre, .singular = "u*v+i",
     .angle = "2*u*atan(sqrt(max(v,0)/(abs(u)+1)))"},

    /* Functions with parameters, and others of any argument. */
    {"zeta ", .traits = TURNS, .arb = ARB_ZETA, .singular = "u-1",
     .exponent = "lgamma(1+max(-_re(u),0))", .angle = "_im(u)*asinh(abs(_im(u)))+2*min(_re(u),0)"},
    {"lambertw ", .traits = KEEPS_ZEROS | CUT_ON_REAL, .arb = ARB_LAMBERT_W, .singular = "1+e*u"},
    {"lambertw ", 1, .definition = "_lambertw(_real(v),u+0i)"},
    {"_lambertw ", 1, .traits = CUT_ON_REAL, .arb = ARB_LAMBERT_W, .singular = "v*(1+e*v)"},
    {"polylog ", 1, .traits = CUT_ON_REAL, .arb = ARB_POLYLOG, .singular = "1-v"},
    {"uppergamma ", 1, .traits = GROWS | CUT_ON_REAL, .arb = ARB_UPPER_GAMMA, .singular = "v",
     .exponent = "-_re(v)", .angle = "_im(v)",
     .waves = {{"abs(v)-abs(u)-2", "_uppergamma(u,v)*" FALLING("v")}}},
    {"_uppergamma ", 1, .traits = CUT_ON_REAL, .arb = ARB_UPPER_GAMMA_SCALED, .singular = "v"},
    {"lowergamma ", 1, .traits = GROWS | CUT_ON_REAL, .arb = ARB_LOWER_GAMMA,
     .singular = "v*" POLES_OF("u"), .angle = "_im(v)",
     .waves = {{"abs(v)-2*abs(u)-2", "gamma(u)-_uppergamma(u,v)*" FALLING("v")}}},
    {"hyp1f1 ", 2, .traits = GROWS, .arb = ARB_KUMMER,
     .singular = NEAR_ORIGIN("v") "*" POLES_OF("w"), .exponent = "max(_re(v),0)",
     .angle = "_im(v)"},
    {"hyp2f1 ", 3, .traits = CUT_ON_REAL, .arb = ARB_GAUSS,
     .singular = "(1-v)*" POLES_OF("imag(w)")},

    /* The forms for a complex argument of the rows above. */
    {"_besselj ", 1, .traits = TURNS | CUT_ON_REAL, .arb = ARB_BESSEL_J,
     .singular = AT_ORIGIN_UNLESS_WHOLE, .exponent = "abs(_im(v))", .angle = "_re(v)",
     .waves = {{PAST_TURNING("u", "_re(v)"), WAVES_OF_J("v", "0")},
               {PAST_TURNING("u", "-_re(v)"), "cis(pi*u*" SIDE ")*" WAVES_OF_J("(-v)", "0")}}},
    {"_bessely ", 1, .traits = TURNS | CUT_ON_REAL, .arb = ARB_BESSEL_Y,
     .singular = "v", .exponent = "abs(_im(v))", .angle = "_re(v)",
     .waves = {{PAST_TURNING("u", "_re(v)"), WAVES_OF_Y("v")},
               {PAST_TURNING("u", "-_re(v)"), "cis(-pi*u*" SIDE ")*" WAVES_OF_Y("(-v)")
                                              "+2i*" SIDE "*cospi(u)*" WAVES_OF_J("(-v)", "0")}}},
    {"_besseli ", 1, .traits = GROWS | CUT_ON_REAL, .arb = ARB_BESSEL_I,
     .singular = AT_ORIGIN_UNLESS_WHOLE, .exponent = "abs(_re(v))", .angle = "_im(v)",
     .waves = {WAVES_OF_I("0")}},
    {"_ive ", 1, .traits = CUT_ON_REAL, .arb = ARB_BESSEL_I_SCALED, .singular = "v*_re(v)",
     .angle = "_im(v)", .waves = {WAVES_OF_I("abs(_re(v))")}},
    {"_kve ", 1, .traits = CUT_ON_REAL, .arb = ARB_BESSEL_K_SCALED, .singular = "v"},
    {"_hankel1 ", 1, .traits = CUT_ON_REAL, .arb = ARB_HANKEL_1, .singular = "v"},
    {"_hankel2 ", 1, .traits = CUT_ON_REAL, .arb = ARB_HANKEL_2, .singular = "v"},
    {"_airyai ", .traits = GROWS, .arb = ARB_AIRY_AI, .singular = NEAR_ORIGIN("u"),
     .exponent = "-2/3*real(u^1.5)", .angle = "2/3*abs(imag(u^1.5))",
     .waves = {AIRY_ON_LEFT("pi/6"),
               {"_re(u)+abs(u)/4-2", "sqrt(u/3)/pi*_kve(1/3,2/3*u^1.5)*" FALLING("2/3*u^1.5")}}},
    {"_airybi ", .traits = GROWS, .arb = ARB_AIRY_BI, .singular = NEAR_ORIGIN("u"),
     .exponent = "2/3*abs(real(u^1.5))", .angle = "2/3*abs(imag(u^1.5))",
     .waves = {AIRY_ON_LEFT("2*pi/3")}},
    {"_loggamma ", .traits = CUT_ON_REAL, .arb = ARB_LOG_GAMMA, .singular = AT_POLES_OF_GAMMA},
    {"_digamma ", .arb = ARB_DIGAMMA, .singular = AT_POLES_OF_GAMMA},
    {"_erf ", .operation = OP_ERF, .of_complex = complex_erf, .singular = NEAR_ORIGIN("u"),
     .exponent = "-_re(u^2)", .angle = "_im(u^2)",
     .waves = {{"_re(u)", "1-" ERFC_BEYOND("u")}, {"1-_re(u)", ERFC_BEYOND("-u") "-1"}}},
    {"_erfc ", .operation = OP_ERFC, .of_complex = complex_erfc, .singular = NEAR_ORIGIN("u"),
     .exponent = "-_re(u^2)", .angle = "_im(u^2)",
     .waves = {{"_re(u)", ERFC_BEYOND("u")}, {"1-_re(u)", "2-" ERFC_BEYOND("-u")}}},
    {"_erfcx ", .operation = OP_ERFCX, .of_complex = complex_erfcx, .singular = NEAR_ORIGIN("u"),
     .exponent = "min(_re(u),0)^2-_im(u)^2", .angle = "2*min(_re(u),0)*_im(u)",
     .waves = {{"-_re(u)", "2*" FALLING("-u^2") "-_erfcx(-u)"}}},
};
/* clang-format on */

/* An open hash table of all names, which is at most half full. */
enum { ROWS = sizeof FUNCTIONS / sizeof *FUNCTIONS, SLOTS = 1024 };
_Static_assert(4 * ROWS <= SLOTS, "a row has two names on average");

static struct {
    const char *name;
    const function *row;
} slots[SLOTS];

/* A name ends at a space too. */
static size_t hash_of(const char *name, size_t *length)
{
    size_t hash = 0;
    for (*length = 0; name[*length] > ' '; ++*length)
        hash = hash * 37 + (size_t)name[*length];
    return hash % SLOTS;
}

static void index_names(void)
{
    for (const function *f = FUNCTIONS; f < FUNCTIONS + ROWS; f++)
        for (const char *name = f->names; *name; name = strchr(name, ' ') + 1) {
            size_t length, at = hash_of(name, &length);
            while (slots[at].name)
                at = (at + 1) % SLOTS;
            slots[at].name = name;
            slots[at].row = f;
        }
}

const function *filon_function_named(const char *name, unsigned arguments)
{
    /* NumPy's arccos is acos, and so on. */
    char shortened[8] = "a";
    if (strncmp(name, "arc", 3) == 0 && strlen(name) < sizeof shortened + 2 && name[3] &&
        strchr("cst", name[3])) {
        memcpy(shortened + 1, name + 3, strlen(name + 3) + 1);
        name = shortened;
    }
    static atomic_bool is_indexed;
    run_once(&is_indexed, index_names);
    const function *found = NULL;
    size_t length;
    for (size_t at = hash_of(name, &length); slots[at].name; at = (at + 1) % SLOTS)
        if (strncmp(slots[at].name, name, length) == 0 && slots[at].name[length] == ' ') {
            if (slots[at].row->more + 1 == arguments)
                return slots[at].row;
            found = found ? found : slots[at].row;
        }
    return found;
}

special_complex filon_function_special(const function *f, long double order, long double x)
{
    if (f->amplitude)
        return f->amplitude(order, x);
    return (special_complex){f->special ? f->special(x) : f->of_order(order, x), 0};
}
