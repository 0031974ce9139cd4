import type * as Dagre from "@dagrejs/dagre";
import { tasksOf, type TaskGraph } from "../core/model/graph.js";
import type { Allocation } from "../core/model/schedule.js";
import { InputError } from "../core/support/errors.js";
import { lazy } from "../support/lazy.js";
import { brief, plain, type Figure } from "./figure.js";
import { DEJAVU, widthOf } from "./fonts.js";
import { arrowheads, DECORATION, labelsIn, pieces, rectangles, type Point, type Rectangle } from "./shapes.js";
import { naturalWidth } from "./size.js";
import { FILLS, GREY, seriesOf, styleAt } from "./styles.js";
import { FONT_PIXELS } from "./theme.js";

const MOST_TASKS = 150;
/** What the margins, the note and the legend take, in pixels. */
const MARGINS = { sides: 16, note: 32, legend: 29 };
const [COLUMN, PAGE] = [false, true].map((wide) => naturalWidth(wide) * FONT_PIXELS - MARGINS.sides);

interface Arranged {
  readonly width: number;
  readonly height: number;
  /** How far it must shrink to fit a page. */
  readonly scale: number;
  readonly boxes: readonly Rectangle[];
  readonly edges: readonly { points: Point[]; box: Rectangle }[];
}

/** A picture of a small graph. Each task shows its times, and with an allocation, its type. Each edge shows its data. */
export function graphPlot(graph: TaskGraph, allocation?: Allocation): Figure {
  if (graph.size > MOST_TASKS) {
    throw new InputError(`${graph.name} has ${graph.size} tasks. A picture is only readable up to ${MOST_TASKS}.`);
  }
  const times = (j: number, digits: number): string =>
    graph.times.map((column) => (column[j] === Infinity ? "–" : brief(column[j], digits))).join(" / ");
  const sent = graph.data?.some(Boolean) ? Array.from(graph.data, (amount) => brief(amount, 3)) : [];
  // One amount on every edge is said once.
  const alike = sent.length > 1 && new Set(graph.data).size === 1;
  const amounts = alike ? [] : sent;
  const nodes = graph.ids.map((id, j) => [id, times(j, 3)]);
  // From left to right, unless the text is much larger from top to bottom.
  const level = arrange(graph, nodes, amounts, "LR");
  const upright = level.scale < 0.9 ? arrange(graph, nodes, amounts, "TB") : level;
  const { width, height, scale, boxes, edges } = upright.scale > 1.1 * level.scale ? upright : level;

  const outlines = (allocation ? graph.types : ["task"]).map((name, q) => {
    const line = { color: "#444444", width: 0.8, dash: styleAt(q).dash };
    const look = {
      ...seriesOf(name),
      showlegend: Boolean(allocation),
      fillcolor: `${FILLS[q % FILLS.length]}80`,
      line,
    };
    return rectangles(
      boxes.filter((_, j) => !allocation || allocation[j] === q),
      look,
    );
  });
  const [lines, tags] = [edges.map(({ points }) => points), amounts.map((_, k) => edges[k].box)];
  const text = nodes.map((lines) => lines.map(plain).join("<br>"));
  const data = [
    pieces(lines, { line: { color: GREY, width: 1 } }),
    arrowheads(lines, GREY, Math.max(4, 8 * scale)),
    rectangles(tags, { mode: "none", fillcolor: "white" }),
    ...outlines,
    { ...labelsIn([...boxes, ...tags], [...text, ...amounts], 0), hoverinfo: "text" },
  ];
  const room = width > COLUMN ? PAGE : COLUMN;
  return {
    data: data.filter(({ x }) => x.length > 0).map((trace) => ({ ...DECORATION, ...trace })),
    layout: {
      xaxis: { visible: false, range: [(width - room / scale) / 2, (width + room / scale) / 2] },
      yaxis: { visible: false, range: [height, 0] },
      legend: { itemsizing: "trace" },
    },
    rows: tasksOf(graph).map(({ id, predecessors = [], data }, j) => ({
      id,
      times: times(j, 15),
      predecessors: predecessors.join(" "),
      ...(sent.length > 0 && { data: predecessors.map((from) => data?.[from] ?? 0).join(" ") }),
    })),
    wide: room === PAGE,
    aspect: (height * scale + MARGINS.note + (allocation ? MARGINS.legend : 0)) / (room + MARGINS.sides),
    lines: 3,
    note: `Times: ${graph.types.join(" / ")}${alike ? `. Each edge carries ${sent[0]}` : sent.length > 0 ? ". On edges: data" : ""}`,
  } as Figure;
}

/** Lays out a graph in pixels, with room for the lines of text of each task and the amount on each edge. */
function arrange(graph: TaskGraph, nodes: string[][], amounts: string[], rankdir: "LR" | "TB"): Arranged {
  const dagre = lazy<typeof Dagre>("@dagrejs/dagre");
  const spacing = { nodesep: 12, edgesep: 8, ranksep: 40, marginx: 4, marginy: 4 };
  const drawing = new dagre.graphlib.Graph().setGraph({ rankdir, ...spacing });
  const pixels = (text: string): number => FONT_PIXELS * widthOf(text, DEJAVU);
  const widest = Math.max(...nodes.flat().map(pixels));
  graph.ids.forEach((_, j) => drawing.setNode(`${j}`, { width: widest + 14, height: 38 }));
  const links = graph.predecessors.flatMap((before, j) => before.map((i) => [`${i}`, `${j}`]));
  links.forEach(([from, to], k) => {
    drawing.setEdge(from, to, amounts[k] ? { width: pixels(amounts[k]) + 6, height: 15, labelpos: "c" } : {});
  });
  dagre.layout(drawing);
  const { width, height } = drawing.graph() as { width: number; height: number };
  const boxOf = ({ x, y, width, height }: Record<string, number>): Rectangle => {
    return { left: x - width / 2, right: x + width / 2, top: y - height / 2, bottom: y + height / 2 };
  };
  const boxes = graph.ids.map((_, j) => boxOf(drawing.node(`${j}`)));
  // An edge leaves and enters by the sides that face each other, or it would cut through a neighbour.
  const port = (task: string, toward: Point): Point => {
    const { x, y, width, height } = drawing.node(task);
    const near = (offset: number, reach: number): number => Math.max(-reach, Math.min(reach, offset));
    const [across, down] = rankdir === "LR" ? [width / 2, height / 4] : [width / 4, height / 2];
    return { x: x + near(toward.x - x, across), y: y + near(toward.y - y, down) };
  };
  const edges = links.map(([from, to]) => {
    const edge = drawing.edge(from, to);
    const bends: Point[] = edge.points.slice(1, -1);
    return { points: [port(from, bends[0]), ...bends, port(to, bends.at(-1)!)], box: boxOf(edge) };
  });
  return { width, height, scale: Math.min(1, PAGE / width, PAGE / height), boxes, edges };
}
