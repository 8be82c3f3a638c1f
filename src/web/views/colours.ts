// Colour maps, laid out in OKLCH (Ottosson 2020), where equal steps look equal.

/** Lightness from 0 to 1, chroma, and hue in degrees. */
type Oklch = [number, number, number];
export type Rgb = [number, number, number];

const mix = (from: number, to: number, t: number): number => from + (to - from) * t;

const MAPS = {
  /** Diverging: dark at zero, and as light in a trough as on a crest. */
  wave(t: number): Oklch {
    const size = Math.abs(2 * t - 1);
    const chroma = 0.135 * Math.sin(2.45 * size ** 0.85);
    return [mix(0.27, 0.89, size), chroma, t < 0.5 ? mix(275, 205, size) : mix(5, 85, size)];
  },
  /** Sequential: lightness rises evenly. */
  level: (t: number): Oklch => [mix(0.24, 0.96, t), 0.06 + 0.125 * Math.sin(Math.PI * t), mix(278, 462, t)],
  /** Cyclic: a circle of hue at one lightness. */
  phase: (t: number): Oklch => [0.72, 0.12, 250 + 360 * t],
};

export type MapName = keyof typeof MAPS;

export const MAP_STEPS = 256;

/** Okabe and Ito's colours, which stay apart for colour-blind readers. */
export const SERIES = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#444444"];

export const INK = { text: "#1b2430", faint: "#5b6676", rule: "#dfe3e9", paper: "#ffffff" };
export const STAGE = {
  ground: "#0e131b",
  text: "#dbe2ec",
  faint: "#8b97a9",
  fault: "#ff5c6c",
  source: "#7dffb8",
};

export function font(size: number, weight = 400): string {
  return `${weight} ${size}px Inter, system-ui, sans-serif`;
}

/** sRGB, from 0 to 1. */
function toRgb([lightness, chroma, hue]: Oklch): Rgb {
  const [a, b] = [Math.cos, Math.sin].map((part) => chroma * part((hue * Math.PI) / 180));
  const l = (lightness + 0.3963377774 * a + 0.2158037573 * b) ** 3;
  const m = (lightness - 0.1055613458 * a - 0.0638541728 * b) ** 3;
  const s = (lightness - 0.0894841775 * a - 1.291485548 * b) ** 3;
  return [
    4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s,
    -1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s,
    -0.0041960863 * l - 0.7034186147 * m + 1.707614701 * s,
  ].map((linear) =>
    Math.min(1, Math.max(0, linear > 0.0031308 ? 1.055 * linear ** (1 / 2.4) - 0.055 : 12.92 * linear)),
  ) as Rgb;
}

export function colourAt(map: MapName, t: number): Rgb {
  return toRgb(MAPS[map](t));
}

/** The first group is a neutral grey; the hues of the rest are a golden angle apart. */
export function groupColour(group: number): Rgb {
  return toRgb(group === 0 ? [0.8, 0.025, 250] : [0.78, 0.12, 137.5 * group - 70]);
}

export function css(colour: Rgb): string {
  return `rgb(${colour.map((value) => Math.round(255 * value)).join(" ")})`;
}
