// The examples, as states of the form, and the list of functions.
import { add, byId } from "./dom.js";

export const EXAMPLES = {
  "Plain": { f: "cos(4*x)/(x^2+x+1)" },
  "Fermi": { f: "sqrt(x)/(1+exp(x-c))", a: "0", b: "inf", parameters: "c = 5" },
  "Logarithm": { f: "1/(2+x)", k: "40", kernel: "log", alpha: "0.3" },
  "Fresnel": { f: "sin(x^2)", a: "0", b: "inf" },
  "Sinc squared": { f: "(sin(pi*x)/(pi*x))^2", a: "-inf", b: "inf" },
  "Bessel at 1e6": { f: "exp(-c*x)*besselj(1.5, w*x)", a: "0", b: "inf", parameters: "w = 1e6; c = 2.5" },
  "Chirp at 1e9": { f: "cos(1e9*x^2)*exp(x)", kernel: "log", alpha: "0.3" },
  "Hidden spike": { f: "1+exp(-(1e4*(x-0.37))^2)", a: "0", b: "1" },
  "Singular ends": { f: "1/sqrt(sin(pi*x))", a: "0", b: "1" },
  "Hilbert transform": { f: "1/(1+x^2)", a: "-inf", b: "inf", kernel: "cauchy", alpha: "2" },
  "Hankel kernel": { f: "exp(x)", kernel: "h0", alpha: "0.3", offset: "1e-3", wavenumber: "100", ends: "-0.5, -0.5" },
  "Principal value": { f: "x*besselj(0,6*x)/(x^2-100)", a: "0", b: "inf", principal: "true" },
  "Double": { f: "cos(c*x*y)", over: "x=-1..1; y=-sqrt(1-x^2)..sqrt(1-x^2)", parameters: "c = 12" },
  "Contour": { f: "cos(z)/z", over: "z=1..i..-1..-i..1" },
  "Inverse Laplace": { f: "exp(s*t)/sqrt(s+i)/sqrt(s-i)/(2*pi*i)", over: "s=1/t-i*inf..1/t+i*inf", parameters: "t = 3" },
};

// Names without brackets take one argument. docs/formulas.md has their other spellings.
const FUNCTIONS = {
  "Powers": "exp expm1 cis log log1p log10 log2 sqrt cbrt pow(u,v) hypot(u,v)",
  "Circular": "sin cos tan csc sec cot asin acos atan acsc asec acot atan2(v,u) sinpi cospi sinc",
  "Hyperbolic": "sinh cosh tanh csch sech coth asinh acosh atanh acsch asech acoth",
  "Parts": "abs real imag conj angle",
  "Steps": "sign floor ceil heaviside mod(u,v) min(u,v) max(u,v) where(c,u,v)",
  "Bessel": "besselj(n,u) bessely(n,u) besseli(n,u) besselk(n,u) ive(n,u) kve(n,u) hankel1(n,u) hankel2(n,u) " +
    "spherical_jn(n,u) spherical_yn(n,u) j0 j1 y0 y1 i0 i1 k0 k1 airyai airybi",
  "Gamma": "gamma lgamma gammasgn digamma factorial beta(u,v) uppergamma(a,u) lowergamma(a,u) zeta polylog(s,u)",
  "Error": "erf erfc erfcx erfi erfinv dawsn wofz fresnels fresnelc",
  "Polynomials": "legendre(n,u) chebyshevt(n,u) hermite(n,u) laguerre(n,u)",
  "Others": "ellipk ellipkm1 ellipe sinint cosint exp1 expi expit lambertw hyp1f1(a,b,u) hyp2f1(a,b,c,u)",
};

// Wraps what is selected in f, or else leaves the caret between the brackets.
function insertCall(name) {
  const f = byId("f");
  const [start, end] = [f.selectionStart, f.selectionEnd];
  f.setRangeText(`${name}(${f.value.slice(start, end)})`, start, end);
  f.focus();
  f.setSelectionRange(start + name.length + 1, end + name.length + 1);
}

export function buildCatalogue() {
  for (const [title, state] of Object.entries(EXAMPLES)) {
    add(byId("examples"), "a", { href: `#${new URLSearchParams(state)}`, title: state.f }, title);
  }
  for (const [group, calls] of Object.entries(FUNCTIONS)) {
    add(byId("functions"), "dt", {}, group);
    const row = add(byId("functions"), "dd");
    for (const call of calls.split(" ")) {
      add(row, "button", { type: "button" }, call).addEventListener("click", () => insertCall(call.split("(")[0]));
    }
  }
}

export function markExample(problem) {
  for (const link of byId("examples").children) {
    link.setAttribute("aria-current", link.title === problem.f);
  }
}
