// Backscatter of a rigid prolate spheroid of semi-axes 70, 10 and 10 mm, at 38 kHz in water of 1477.3 m/s.
// Target strengths in dB, every 2° from end-on to broadside.

/**
 * Jech et al., J. Acoust. Soc. Am. 138, 3742 (2015), as published in echoSMs.
 * Copyright (c) 2024 ICES tools (development area), MIT licence.
 */
export const PUBLISHED: readonly number[] = [
  -69.7, -69.45, -68.76, -67.74, -66.54, -65.28, -64.1, -63.1, -62.39, -62.08, -62.35, -63.5, -66.23, -73.3,
  -76.91, -65.25, -60.51, -58.08, -57.27, -58.27, -62.33, -83.1, -61.45, -55.75, -53.76, -54.6, -60.27,
  -66.38, -53.71, -50, -49.96, -54.88, -61.64, -48.66, -44.91, -45.04, -50.26, -50.15, -41.52, -38.04, -37.2,
  -37.61, -36.26, -33.11, -30.84, -30.07,
];

/** From scripts/spheroid-reference.py. The published values differ from these by 0.53 dB end-on, and by 0.094 dB on average. */
export const CONVERGED: readonly number[] = [
  -69.166, -68.94, -68.299, -67.345, -66.209, -65.021, -63.899, -62.948, -62.271, -61.989, -62.272, -63.425,
  -66.143, -73.129, -77.172, -65.321, -60.553, -58.103, -57.298, -58.289, -62.365, -83.268, -61.431, -55.74,
  -53.752, -54.588, -60.248, -66.42, -53.722, -50.005, -49.963, -54.892, -61.621, -48.655, -44.906, -45.033,
  -50.253, -50.155, -41.52, -38.038, -37.2, -37.612, -36.256, -33.111, -30.837, -30.07,
];
