import { InputError } from "../../core/support/errors.js";
import type { Json } from "../figure.js";
import type { Fitted } from "../fit/fit.js";
import { DEJAVU, faceOf, lacks, type Face } from "../fonts.js";
import type { Size } from "../size.js";
import { standIn, writeBulk } from "./bulk.js";
import { pageFor } from "./page.js";

/** An SVG, from which every other format is made. */
export interface Drawing {
  readonly svg: string;
  readonly size: Size;
  /** The faces that its text uses. */
  readonly faces: readonly Face[];
}

/** The traces that need a browser's WebGL, or fetch a map. */
const BROWSER_ONLY = /3d$|map(box)?$|geo$|^(surface|isosurface|volume|cone|streamtube|splom|parcoords|choropleth)$/;

/** Draws a plot with Plotly, with no browser. The SVG's size is in points, and the same plot gives the same bytes. */
export async function drawSvg({ data: given, layout, size, unknown: families }: Fitted): Promise<Drawing> {
  for (const family of families)
    console.warn(`note: no font of ours is like "${family}". Choose Times, Helvetica, Computer Modern or DejaVu Sans.`);
  const data = given.map((trace): Json => ({ ...trace, type: (trace.type ?? "scatter").replace(/gl$/, "") }));
  const needy = data.find(({ type }) => BROWSER_ONLY.test(type) && !/^(heat|tree)map$/.test(type));
  if (needy) throw new InputError(`Only a browser can draw a ${needy.type} trace. Save the figure as HTML.`);
  const { document, Plotly } = pageFor(data);
  const plot = document.body.appendChild(document.createElement("div"));
  try {
    const traces = data.map((trace, k) => ({ ...standIn(trace), uid: `t${k}` }));
    await Plotly.newPlot(plot, traces, layout, { staticPlot: true });
    const { _fullLayout, _fullData } = plot as Json;
    // Plotly takes a type that it does not know for a scatter.
    const unknown = data.find(({ type }, k) => type !== _fullData[k].type);
    if (unknown) throw new InputError(`Plotly has no trace of type "${unknown.type}".`);
    const root = `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="${size.width}pt" height="${size.height}pt" viewBox="0 0 ${layout.width} ${layout.height}">`;
    // Plotly's ids hold a random number.
    const drawn = Plotly.Snapshot.toSVG(plot)
      .replace(/^<svg[^>]*>/, root)
      .replace(/(?:id|clip-path|style)="[^"]*"/g, (attribute) => attribute.replaceAll(_fullLayout._uid, "0"));
    const faces = [...new Set(drawn.match(/(?<=font-family: )[^;]*/g))].map((family) => faceOf(family) ?? DEJAVU);
    const missing = [...new Set(drawn.match(/[^ -~]/gu))].filter((char) => lacks(DEJAVU, char));
    if (missing.length > 0)
      console.warn(`note: our fonts have no ${missing.slice(0, 9).join(" ")}. SVG and HTML keep such text.`);
    return { svg: `${writeBulk(drawn, data, _fullLayout)}\n`, size, faces };
  } finally {
    Plotly.purge(plot);
    plot.remove();
  }
}
