// Each kernel's name in the menu, its fields, how the header writes it, and its formula for the plot.
// r is the distance to the singular point. `written` is a text, or a base and its superscript.
// In `formula`, @ is the variable.

export const KERNELS = {
  none: { label: "none", fields: [], written: () => "", formula: () => "1" },
  log: {
    label: "logarithm",
    fields: ["alpha", "offset"],
    written: ({ r }) => `log(${r}²)`,
    formula: (_, r) => `2*log(${r})`,
  },
  cauchy: {
    label: "Cauchy",
    fields: ["alpha", "offset"],
    written: ({ pole }) => `1/(${pole})`,
    formula: (p) => `1/(@-(${p.alpha})-1i*(${p.offset ?? 0}))`,
  },
  power: {
    label: "power",
    fields: ["alpha", "offset", "exponent"],
    written: ({ r, exponent }) => [r, exponent],
    formula: (p, r) => `${r}^(${p.exponent})`,
  },
  h0: {
    label: "Hankel H₀",
    fields: ["alpha", "offset", "wavenumber"],
    written: ({ r, wavenumber }) => `H₀(${wavenumber}·${r})`,
    formula: (p, r) => `hankel1(0,${p.wavenumber}*${r})`,
  },
  h1_over_r: {
    label: "Hankel H₁/r",
    fields: ["alpha", "offset", "wavenumber"],
    written: ({ r, wavenumber }) => `H₁(${wavenumber}·${r})/${r}`,
    formula: (p, r) => `hankel1(1,${p.wavenumber}*${r})/${r}`,
  },
};
