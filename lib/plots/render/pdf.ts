import { buffer } from "node:stream/consumers";
import PDFDocument from "pdfkit";
import svgToPdf from "svg-to-pdfkit";
import { DEJAVU, faceOf, fontOf, type fileOf } from "../fonts.js";
import type { Drawing } from "./svg.js";

/** A drawing as a vector PDF with its fonts embedded. The date is fixed, so the same figure gives the same bytes. */
export function drawPdf({ svg, size: { width, height }, faces }: Drawing): Promise<Buffer> {
  const info = { CreationDate: new Date(0), Creator: "hetsched" };
  // pdfkit also takes a font that is open already, which its types do not say. From a file, each PDF parses it again.
  const opened = fontOf as unknown as typeof fileOf;
  const font = opened(faces[0] ?? DEJAVU);
  const document = new PDFDocument({ size: [width, height], margin: 0, font, info, pdfVersion: "1.4" });
  // Plotly shortens an arrow with a dash of length zero, which pdfkit refuses.
  const drawing = svg
    .replace(/ width="[^"]*" height="[^"]*"/, "")
    .replace(/(style="[^"]*)stroke-dasharray: 0px[^;"]*;/g, "$1");
  const fontCallback = (family: string, bold: boolean, italic: boolean): string =>
    opened(faceOf(family) ?? DEJAVU, bold, italic);
  svgToPdf(document, withoutBulk(drawing, document), 0, 0, { width, height, assumePt: true, fontCallback });
  document.end();
  return buffer(document);
}

/** An x that no figure reaches. With y = k, it stands for the k-th run of markers or long path. */
const FLAG = 987654;
const FLAGGED = new RegExp(`^(?:1 0 0 1 )?${FLAG} (\\d+) (?:cm|m)$`);
const MARKERS = /(<use xlink:href="#m\d+") [^>]*>(?:\1 [^>]*>){19,}/g;
const POLYGONS = /(?<= d=")M[-\d.,MLZ]{2000,}(?=")/g;

/**
 * The converter takes a fifth of a millisecond for each marker or bar. So this leaves it one sample of each long run,
 * at a flagged place, and makes the document write the whole run in place of the operators that it gets for the sample.
 */
function withoutBulk(svg: string, document: PDFKit.PDFDocument): string {
  // A gradient or a pattern is tied to the place where it is first used.
  if (svg.includes("fill: url")) return svg;
  const runs: string[] = [];
  const add = document.addContent.bind(document);
  const watch = (operator: string): void => {
    const run = runs[Number(FLAGGED.exec(operator)?.[1])];
    if (run === undefined) add(operator);
    else take = run.startsWith("M") ? polygons(run) : markers(run);
  };
  let take = watch;
  document.addContent = (operator: string) => (take(operator), document);

  // The sample of a path is two operators, and the second is dropped too.
  const polygons = (run: string) => (): void => {
    add(
      run
        .replace(/([ML])([^,]+),([^MLZ]+)/g, "$2 $3 $1\n")
        .replaceAll("Z", "h\n")
        .toLowerCase(),
    );
    take = watch;
  };
  // The sample of a marker lasts until the graphics state is restored.
  const markers = (run: string): typeof watch => {
    let [marker, depth] = ["", 1];
    return (operator) => {
      marker += `${operator}\n`;
      depth += Number(operator === "q") - Number(operator === "Q");
      if (depth > 0) return;
      add(`${run.replace(/<use [^>]* x="([^"]*)" y="([^"]*)"\/>/g, `q 1 0 0 1 $1 $2 cm\n${marker}`)}Q`);
      take = watch;
    };
  };
  return svg
    .replace(MARKERS, (run, opening) => `${opening} x="${FLAG}" y="${runs.push(run) - 1}"/>`)
    .replace(POLYGONS, (path) => `M${FLAG},${runs.push(path) - 1}L0,0`);
}
