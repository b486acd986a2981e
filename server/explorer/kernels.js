// Each kernel's name in the menu, its fields, how the header writes it, and its formula for the plot.
// r is the distance to the singular point. In `written`, ^{...} is a superscript.

export const KERNELS = {
  none: { label: "none", fields: [], written: () => "", formula: () => "1" },
  log: {
    label: "logarithm",
    fields: ["alpha", "offset"],
    written: () => "log(r^{2})",
    formula: (_, r) => `2*log(${r})`,
  },
  cauchy: {
    label: "Cauchy",
    fields: ["alpha", "offset"],
    written: (p) => `(x − alpha${p.offset ? " − i offset" : ""})^{−1}`,
    formula: (p) => `1/(x-(${p.alpha})-1i*(${p.offset ?? 0}))`,
  },
  power: {
    label: "power",
    fields: ["alpha", "offset", "exponent"],
    written: () => "r^{exponent}",
    formula: (p, r) => `${r}^(${p.exponent})`,
  },
  h0: {
    label: "Hankel H₀",
    fields: ["alpha", "offset", "wavenumber"],
    written: () => "H₀(wavenumber·r)",
    formula: (p, r) => `hankel1(0,${p.wavenumber}*${r})`,
  },
  h1_over_r: {
    label: "Hankel H₁/r",
    fields: ["alpha", "offset", "wavenumber"],
    written: () => "H₁(wavenumber·r)/r",
    formula: (p, r) => `hankel1(1,${p.wavenumber}*${r})/${r}`,
  },
};
