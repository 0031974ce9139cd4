import { InputError, oneOf } from "../core/support/errors.js";
import type { Figure } from "./figure.js";

/** Widths and font sizes in points. The columns are those of an IEEE journal: 3.5 and 7.16 inches. */
const PRESETS = {
  "one-column": { width: 252, fontSize: 8 },
  "two-columns": { width: 516, fontSize: 8 },
  slide: { width: 720, fontSize: 16 },
};

export interface SizeOptions {
  /** The default is one column, or two for a figure that needs them. */
  readonly preset?: keyof typeof PRESETS;
  /** In points, of which an inch has 72. These override the preset. */
  readonly width?: number;
  readonly height?: number;
  readonly fontSize?: number;
}

export type Size = Required<Omit<SizeOptions, "preset">>;

/** The width that a figure's aspect is meant for, in units of its font size. */
export function naturalWidth(wide: boolean = false): number {
  const { width, fontSize } = PRESETS[wide ? "two-columns" : "one-column"];
  return width / fontSize;
}

/** A figure keeps its height, more or less, when it is made wider or narrower. Both are in units of the font size. */
export function heightAt({ wide, aspect }: Figure, width: number): number {
  return aspect * Math.sqrt(width * naturalWidth(wide));
}

/** `needed` gives the least height at which the figure is legible, for a width, both in units of the font size. */
export function sizeOf(figure: Figure, options: SizeOptions, needed: (width: number) => number): Size {
  const names = Object.keys(PRESETS) as (keyof typeof PRESETS)[];
  const preset = oneOf("preset", options.preset ?? (figure.wide ? "two-columns" : "one-column"), names);
  const { width = PRESETS[preset].width, fontSize = PRESETS[preset].fontSize } = options;
  const wanted = fontSize * Math.max(heightAt(figure, width / fontSize), needed(width / fontSize));
  const { height = Math.round(Math.min(wanted, preset === "slide" ? (width * 9) / 16 : 3000)) } = options;
  if (![width, height].every((side) => side >= 5 * fontSize && side <= 3000) || !(fontSize >= 1)) {
    throw new InputError(`A figure cannot be ${width} by ${height} points with text of ${fontSize}.`);
  }
  return { width, height, fontSize };
}
