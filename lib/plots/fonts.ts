import { createRequire } from "node:module";
import type * as Fontkit from "fontkit";
import { lazy } from "../support/lazy.js";

/** A typeface that comes with hetsched. */
export interface Face {
  /** Its own name, then those that a viewer without it should try. */
  readonly css: string;
  /** The families that it stands in for. */
  readonly like: RegExp;
  /** Regular, bold, italic and bold italic. */
  readonly files: readonly string[];
}

const dejaVu = (name: string): string[] =>
  ["", "-Bold", "-Oblique", "-BoldOblique"].map((cut) => `dejavu-fonts-ttf/ttf/${name}${cut}.ttf`);
const google = (name: string): string[] =>
  ["400Regular", "700Bold", "400Regular_Italic", "700Bold_Italic"].map(
    (cut) => `@expo-google-fonts/${name.toLowerCase()}/${cut}/${name}_${cut}.ttf`,
  );
const modern = (name: string): string[] =>
  ["500-roman", "700-roman", "500-italic", "700-italic"].map((cut) => `computer-modern/fonts/cmu-${name}-${cut}.ttf`);

/** The default, which also lends the others the characters that they lack. */
export const DEJAVU: Face = {
  css: "DejaVu Sans, Verdana, sans-serif",
  like: /^(dejavu( sans)?|(bitstream )?vera.*|verdana|tahoma|open sans)$/,
  files: dejaVu("DejaVuSans"),
};

const FACES: readonly Face[] = [
  DEJAVU,
  {
    css: "DejaVu Sans Mono, monospace",
    like: /\bmono(space)?\b|courier|consolas|menlo|typewriter/,
    files: dejaVu("DejaVuSansMono"),
  },
  {
    css: "CMU Sans Serif, Latin Modern Sans, sans-serif",
    like: /^(computer modern|latin modern|cmu|cm|lm) sans|^cmss/,
    files: modern("sans-serif"),
  },
  {
    css: "CMU Serif, Latin Modern Roman, serif",
    like: /computer.?modern|latin modern|^(cmu|cm|lm)\b|^(cmr|lmroman|lmodern)/,
    files: modern("serif"),
  },
  {
    css: "Arimo, Helvetica, Arial, Liberation Sans, sans-serif",
    like: /helvet|arial|arimo|heros|(liberation|nimbus|noto|free) ?sans|calibri|roboto|segoe|^(sans(.serif)?|system-ui)$/,
    files: google("Arimo"),
  },
  {
    css: "Tinos, Times New Roman, Times, Liberation Serif, serif",
    like: /times|tinos|termes|stix|roman|serif$|georgia|cambria|garamond|palatino|libertin/,
    files: google("Tinos"),
  },
];

/** The face nearest to the first family of a CSS list that has one. */
export function faceOf(families: string): Face | undefined {
  const names = families.toLowerCase().replace(/["']/g, "").split(",");
  return names.map((name) => FACES.find(({ like }) => like.test(name.trim()))).find(Boolean);
}

export function fileOf({ files }: Face, bold: boolean = false, italic: boolean = false): string {
  return createRequire(import.meta.url).resolve(files[Number(bold) + 2 * Number(italic)]);
}

const opened = new Map<string, Fontkit.Font>();

export function fontOf(face: Face, bold: boolean = false, italic: boolean = false): Fontkit.Font {
  const name = face.files[Number(bold) + 2 * Number(italic)];
  if (!opened.has(name))
    opened.set(name, lazy<typeof Fontkit>("fontkit").openSync(fileOf(face, bold, italic)) as Fontkit.Font);
  return opened.get(name)!;
}

export function lacks(face: Face, char: string): boolean {
  return char > "~" && /\S/.test(char) && char !== "\u200B" && !fontOf(face).hasGlyphForCodePoint(char.codePointAt(0)!);
}

/** The width of a line of text, in units of its font size. Kerning is left out: it is slow, and only narrows text. */
export function widthOf(text: string, face: Face, bold: boolean = false): number {
  return [...text.replaceAll("\u200B", "")].reduce((width, char) => {
    const font = fontOf(lacks(face, char) ? DEJAVU : face, bold);
    return width + font.glyphForCodePoint(char.codePointAt(0)!).advanceWidth / font.unitsPerEm;
  }, 0);
}
