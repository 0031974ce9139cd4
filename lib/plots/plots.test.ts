import { readFileSync } from "node:fs";
import { join } from "node:path";
import { inflateSync } from "node:zlib";
import { JSDOM } from "jsdom";
import { sum } from "simple-statistics";
import { expect, onTestFinished, test, vi } from "vitest";
import { ALGORITHMS } from "../core/algorithms.js";
import { taskGraph, withData } from "../core/model/graph.js";
import { withNetwork } from "../core/model/network.js";
import { arrivalOf, runsOf, utilisation } from "../core/model/schedule.js";
import { heft } from "../core/offline/heft.js";
import { schedule } from "../core/schedule.js";
import { simulate } from "../core/simulate.js";
import { seeded } from "../core/support/random.js";
import { layered } from "../instances/index.js";
import { toldApart } from "../tables/names.js";
import { summarise } from "../tables/summary.js";
import { scratch } from "../testing/cli.js";
import { diamond } from "../testing/graphs.js";
import { renderFigure, saveFigure, screenPlot } from "./export.js";
import type { Figure, FigureLike, Json } from "./figure.js";
import { gantt } from "./gantt.js";
import { criticalRuns } from "./gantt/critical.js";
import { graphPlot } from "./graph.js";
import { heatMap } from "./heat-map.js";
import { balancePlot, linePlot, profilePlot } from "./lines.js";
import { panels } from "./panels.js";
import { boxPlot, ratioPlot, stripPlot } from "./strip.js";
import { setStyle, styleOf } from "./styles.js";

const ratios = [1, 2, 6].map((ratio) => ({
  source: "builtin",
  application: "potri",
  platform: "16+4",
  algorithm: "EFT",
  over: "LP*",
  ratio,
}));

async function drawn(figure: FigureLike, options = {}) {
  const svg = (await renderFigure(figure, "f.svg", options)) as string;
  return new JSDOM(svg, { contentType: "image/svg+xml" }).window.document.documentElement;
}
const textsOf = (svg: Element) => [...svg.querySelectorAll("text")].map((text) => text.textContent);

test("a ratio plot draws every row and the mean, and says where the data come from", async () => {
  const figure = ratioPlot(ratios);
  expect(figure.data.at(-1)).toMatchObject({ y: [3] });
  const svg = await drawn(figure);
  expect(svg.querySelectorAll("use")).toHaveLength(4);
  expect(textsOf(svg).join()).toMatch(/builtin.*EFT \/ LP\*/);
});

test.each([{}, { type: "log" }, { range: [2, 3] }])(
  "a large cloud lands where Plotly would put it, on the axis %j",
  async (yaxis) => {
    const plot = ratioPlot(Array.from({ length: 300 }, (_, k) => ({ ...ratios[0], ratio: 1 + ((k * 37) % 300) / 71 })));
    const figure = { ...plot, layout: { ...plot.layout, yaxis } } as Figure;
    // Any property that the shortcut does not know leaves all the drawing to Plotly.
    const literal = { ...figure, data: figure.data.map((trace) => ({ ...trace, visible: true })) } as Figure;
    const placesOf = (svg: Element) =>
      [...svg.querySelectorAll("use")]
        .filter(
          (use) => !svg.querySelector(`[id="${use.getAttribute("xlink:href")!.slice(1)}"]`)!.hasAttribute("display"),
        )
        .map((use) => `${use.getAttribute("x")} ${use.getAttribute("y")}`);
    const ours = placesOf(await drawn(figure));
    expect(ours.length).toBeGreaterThan(50);
    expect(ours).toEqual(placesOf(await drawn(literal)));
  },
);

test("Figure 6b has the mean, its standard error and the diagonal", () => {
  const [line, diagonal] = balancePlot(ratios).data;
  expect(line).toMatchObject({ x: [2], y: [3], error_y: { array: [expect.closeTo(Math.sqrt(7 / 3), 9)] } });
  expect(diagonal).toMatchObject({ x: [2], y: [2] });
});

test("a performance profile counts the cases within each limit", () => {
  const { rows } = profilePlot(ratios, 3);
  expect([rows[0], rows[99], rows[100]]).toMatchObject([
    { τ: 1, share: 1 / 3 },
    { share: 1 / 3 },
    { τ: 2, share: 2 / 3 },
  ]);
});

test("a profile over a rival starts below 1, where its wins are, and tells them from its ties", () => {
  const { rows, layout } = profilePlot([0.8, 0.9, 1, 1.5].map((ratio) => ({ algorithm: "PEFT", over: "HEFT", ratio })));
  const points = rows as { τ: number; share: number }[];
  const at = points.findIndex(({ τ }) => τ === 1);
  expect([0, 1, at - 1, at, points.length - 1].map((k) => points[k].share)).toEqual([0, 0.25, 0.5, 0.75, 1]);
  expect([points.at(-1)!.τ, layout.shapes]).toMatchObject([2, [{ x0: 1, x1: 1 }]]);
  expect(profilePlot([{ ...ratios[0], ratio: 1 - 1e-9 }]).rows[0]).toMatchObject({ τ: 1, share: 1 });
});

/** The notes that some work prints. */
async function notesOf(work: () => unknown) {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  warn.mockClear();
  await work();
  return warn.mock.calls.join("\n");
}

test("an option that does nothing gets a note, and log is logY", async () => {
  const axes = { x: "ratio", y: "ratio" };
  const plan = heft(diamond, "1+1");
  for (const draw of [
    (more: object) => linePlot(ratios, { ...axes, ...more }),
    (more: object) => boxPlot(ratios, { ...axes, ...more }),
    (more: object) => ratioPlot(ratios, more),
    (more: object) => heatMap([{ a: 1, b: 1, makespan: 1 }], more),
    (more: object) => gantt(plan, more),
    (more: object) => panels([gantt(plan)], more),
    (more: object) => saveFigure(ratioPlot(ratios), join(scratch(), "f.svg"), more),
  ]) {
    expect(await notesOf(() => draw({}))).toBe("");
    expect(await notesOf(() => draw({ logy: true }))).toMatch(/has no option "logy"/);
  }
  for (const plot of [linePlot, stripPlot]) {
    const [one, other] = [{ log: true }, { logY: true }].map((log) => plot(ratios, { ...axes, ...log }));
    expect([one.layout.yaxis!.type, one]).toEqual(["log", other]);
  }
  const lines = { ...axes, series: "algorithm" };
  expect(linePlot(ratios, { ...lines, reference: "eft" }).data).toMatchObject([{ name: "EFT", mode: "lines" }]);
  expect(await notesOf(() => linePlot(ratios, { ...lines, reference: "etf" }))).toMatch(/no series is called "etf"/);
});

test("a figure that is saved two columns wide says so, unless that was asked for", async () => {
  const save = (name: string, options = {}) =>
    notesOf(() => saveFigure(gantt(heft(diamond, "1+1")), join(scratch(), name), options));
  expect(await save("f.svg")).toMatch(/^note: f.svg is two columns wide/);
  expect([await save("f.svg", { preset: "two-columns" }), await save("f.html")]).toEqual(["", ""]);
});

test("a user's own graphs get no credit, unless they are mixed with ours", () => {
  const own = ratios.map((row) => ({ ...row, source: "custom, a subset" }));
  expect(ratioPlot(own).note).toBe("Large dots: means");
  expect(ratioPlot([...ratios, ...own]).note).toMatch(/Data: builtin.*; own graphs/);
});

test("one processor of each type is P1, P2, …, unless the types have names", () => {
  const rowsOn = (platform: string, types?: string[]) => {
    const graph = taskGraph([{ id: "a", times: platform.split("+").map(() => 1) }], { types });
    return gantt(heft(graph, platform)).layout.yaxis!.ticktext;
  };
  expect(rowsOn("1+1+1")).toEqual(["P1", "P2", "P3"]);
  expect(rowsOn(Array(20).fill(1).join("+"))!.at(-1)).toBe("P20");
  expect(rowsOn("1+1+1", ["arm", "dsp", "fpga"])).toEqual(["arm", "dsp", "fpga"]);
  expect(rowsOn("2+1")).toEqual(["cpu 0", "cpu 1", "gpu 0"]);
});

test("the critical path runs from time 0 to the makespan, and each of its runs starts as the last one lets it", async () => {
  for (let seed = 1; seed <= 6; seed++) {
    const graph = layered({ layers: 4, width: 6, seed });
    const linked = withNetwork(
      withData(graph, () => seed),
      { bandwidth: 1 },
    );
    const cases = [
      ...["heft", "cpop", "er-ls", "greedy", "heteroprio"].map((name) => [graph, name] as const),
      ...["heft", "peft", "eft"].map((name) => [linked, name] as const),
    ];
    for (const [on, name] of cases) {
      const plan = await schedule(on, "2+1", name, { bound: false });
      const path = criticalRuns(plan, [...runsOf(plan), ...plan.abandoned]);
      expect([path[0].start, path.at(-1)!.end]).toEqual([0, plan.makespan]);
      path.slice(1).forEach(({ task, type, processor, start }, k) => {
        const edge = on.predecessors.slice(0, task).flat().length + on.predecessors[task].indexOf(path[k].task);
        const sent = on.predecessors[task].includes(path[k].task);
        if (!sent) expect(path[k]).toMatchObject({ type, processor });
        expect(sent ? arrivalOf(plan, edge, path[k].task, type, processor) : path[k].end).toBe(start);
      });
    }
  }
});

test("a Gantt chart marks the bound, the critical path and abandoned runs", async () => {
  const graph = taskGraph([
    { id: "a", times: [10, 2] },
    { id: "b", times: [20, 1] },
  ]);
  const texts = textsOf(await drawn(gantt(await schedule(graph, "1+1", "heteroprio"))));
  expect(texts).toEqual(
    expect.arrayContaining(["lower bound", "critical path", "abandoned", "HeteroPrio: makespan 3"]),
  );
});

test("names stay text in every kind of figure", async () => {
  const name = "<b>&amp;$x$%{y}";
  const graph = taskGraph([{ id: name, times: [1] }]);
  const rows = [
    { a: name, b: name, n: 1 },
    { a: "007", b: "z", n: 2 },
  ];
  const figures = [
    gantt(await schedule(graph, "1", "heft")),
    graphPlot(graph),
    stripPlot(rows, { x: "a", y: "n" }),
    linePlot(rows, { x: "n", y: "n", series: "a" }),
    heatMap(rows, { value: "n" }),
    panels([boxPlot(rows, { x: "n", y: "n" })], { titles: [name] }),
  ];
  for (const figure of figures) expect(textsOf(await drawn(figure)).join()).toContain(name);
  const page = await renderFigure({ ...figures[0], layout: { meta: "</script><i>" } }, "f.html");
  expect(new JSDOM(page as string).window.document.querySelectorAll("i, [src]")).toHaveLength(0);
});

test("exports have the width and font size asked for, embed their fonts, and have their data beside them", async () => {
  const [figure, folder, size] = [ratioPlot(ratios), scratch(), { width: 288, height: 144, fontSize: 9 }];
  const saved = async (name: string) => (
    await saveFigure(figure, join(folder, name), size),
    readFileSync(join(folder, name))
  );
  const svg = await drawn(figure, size);
  const scale = 288 / Number(svg.getAttribute("viewBox")!.split(" ")[2]);
  expect(svg.getAttribute("width")).toBe("288pt");
  expect(svg.innerHTML).toMatch(/font-family: '?DejaVu Sans'?, Verdana/);
  expect(scale * parseFloat(/font-size: (\d+)px/.exec(svg.querySelector("g.xtick")!.innerHTML)![1])).toBe(9);

  const pdf = (await saved("f.pdf")).toString("latin1");
  expect(pdf).toContain("/MediaBox [0 0 288 144]");
  expect(pdf).toContain("/FontFile2");
  expect(pdf).not.toMatch(/Subtype \/Image|Helvetica/);
  const png = await saved("f.png");
  expect([png.readUInt32BE(16), png.readUInt32BE(png.indexOf("pHYs") + 4)]).toEqual([1200, 11811]);
  expect(readFileSync(join(folder, "f.data.csv"), "utf8")).toContain("EFT,LP*,6");
});

test("the same figure gives the same bytes", async () => {
  const figures = [gantt(await schedule(diamond, "1+1", "heft")), heatMap([{ cpu: 1, gpu: 1, makespan: 2 }])];
  const render = async () => [await renderFigure(figures[0], "f.pdf"), await renderFigure(figures[1], "f.svg")];
  expect(await render()).toEqual(await render());
});

test("what cannot be drawn is an error, not a gap", async () => {
  expect(() => ratioPlot([...ratios, { ...ratios[0], ratio: NaN }])).toThrow(/row 4 holds NaN/);
  expect(() =>
    heatMap([
      { a: 1, b: 1, makespan: 1 },
      { a: 1, b: 1, makespan: 2 },
    ]),
  ).toThrow(/hide each other/);
  await expect(renderFigure(ratioPlot(ratios), "f.jpg")).rejects.toThrow(/Unknown figure format "jpg"/);
});

const runs = ["HEFT", "EFT", "mine"].flatMap((algorithm, a) =>
  [1, 2, 3, 4].flatMap((i) =>
    [4, 16].map((cpus) => ({ instance: `g${i}`, platform: `${cpus}+1`, cpus, algorithm, ratio: 1 + a + i / cpus })),
  ),
);
const byCpus = { x: "cpus", y: "ratio", series: "algorithm" };
const traceOf = (figure: Figure, name: string) => (figure.data as Json[]).find((trace) => trace.name === name)!;

test("an algorithm keeps its style whatever else is drawn, and the user can set it", () => {
  const lookIn = (rows: typeof runs, name: string) => {
    const { line, marker } = traceOf(linePlot(rows, byCpus), name);
    expect(traceOf(stripPlot(rows, byCpus), name).marker).toMatchObject({ color: line.color, symbol: marker.symbol });
    return { color: line.color, dash: line.dash, symbol: marker.symbol };
  };
  for (const name of ["HEFT", "mine"]) {
    const alone = runs.filter(({ algorithm }) => algorithm === name);
    for (const rows of [runs, runs.toReversed(), alone]) expect(lookIn(rows, name)).toEqual(styleOf(name));
  }
  expect([styleOf("heft"), styleOf("QHEFT")]).toEqual([styleOf("HEFT"), styleOf("HEFT")]);
  const names = [...ALGORITHMS.map(({ name }) => name), "mine", "a", "b", "c", "d", "constructor"];
  expect(new Set(names.map((name) => styleOf(name).color)).size).toBe(names.length);

  setStyle("mine", { color: "crimson", dash: "dot" });
  expect(lookIn(runs, "mine")).toMatchObject({ color: "crimson", dash: "dot" });
  expect(() => setStyle("mine", { symbol: "blob" as "star" })).toThrow(/Unknown symbol "blob"/);
});

test("raw runs become means with the intervals of summarise, and a logarithmic axis gets geometric means", () => {
  const [{ mean, "95% low": low, "95% high": high }] = summarise(runs, ["algorithm", "cpus"]) as Json[];
  const { x, y, error_y } = traceOf(linePlot(runs, byCpus), "HEFT");
  expect([x, y]).toEqual([
    [4, 16],
    [1.625, 1.15625],
  ]);
  expect([error_y.arrayminus[0], error_y.array[0]]).toEqual([mean - low, high - mean]);

  const wide = [1, 100].map((y) => ({ x: 1, y }));
  const centres = [stripPlot(wide, { x: "x", y: "y", log: true }), linePlot(wide, { x: "x", y: "y", logY: true })];
  for (const { data } of centres) expect(data.at(-1)).toMatchObject({ y: [expect.closeTo(10, 9)] });
});

test("a box has R's quartiles and Tukey's whiskers, and hovering over an outlier names its run", () => {
  const rows = [1, 2, 3, 4, 5, 6, 7, 30].map((y) => ({ x: "a", y, instance: `g${y}`, platform: "4+1" }));
  const [box, outliers] = boxPlot(rows, { x: "x", y: "y" }).data;
  expect(box).toMatchObject({ q1: [2.75], median: [4.5], q3: [6.25], lowerfence: [1], upperfence: [7] });
  expect(outliers).toMatchObject({ y: [30], text: ["g30, 4+1"] });
});

test("panels are labelled, keep their own axes, and list each series once in one look", async () => {
  const line = (names: string[]) =>
    linePlot(
      names.flatMap((s) => [1, 2].map((x) => ({ s, x, y: x }))),
      { x: "x", y: "y", series: "s" },
    );
  const figure = panels([line(["p", "q"]), line(["r", "q", "p"]), { data: [{ x: [1], y: [9], name: "r" }] }], {
    titles: ["One"],
  });
  const looks = new Set((figure.data as Json[]).map(({ name, marker }) => `${name} ${marker.color}`));
  expect([...looks]).toEqual(["p #0072B2", "q #E69F00", "r #009E73"]);
  expect((figure.data as Json[]).map(({ yaxis }) => yaxis)).toEqual(["y", "y", "y2", "y2", "y2", "y3"]);
  expect(figure.rows.at(-1)).toEqual({ panel: "c", trace: "r", x: 1, y: 9 });
  const svg = await drawn(figure);
  expect([...svg.querySelectorAll(".legendtext")].map((text) => text.textContent)).toEqual(["p", "q", "r"]);
  expect(textsOf(svg)).toEqual(expect.arrayContaining(["(a) One", "(b)", "(c)"]));
});

test("a matrix lists its names in one order, from the top left", () => {
  const rows = [
    ["a", "b"],
    ["b", "a"],
    ["b", "c"],
    ["c", "a"],
  ].map(([of, over], k) => ({ of, over, ratio: 1 + k / 3 }));
  const { layout, data } = heatMap(rows, { value: "ratio", centre: 1 });
  expect(layout).toMatchObject({
    xaxis: { ticktext: ["a", "b", "c"] },
    yaxis: { ticktext: ["a", "b", "c"], range: [2.5, -0.5] },
  });
  expect(data[1]).toMatchObject({ x: [1, 0, 2, 0], y: [0, 1, 1, 2], text: ["1.00", "1.33", "1.67", "2.00"] });
});

test("a plain Plotly figure is drawn, and one that cannot be is refused", async () => {
  const bars = { data: [{ type: "bar", x: ["u", "v"], y: new Float64Array([1, 2]) }], layout: { title: "Mine" } };
  const svg = await drawn(bars);
  expect(textsOf(svg)).toEqual(expect.arrayContaining(["Mine", "u", "v"]));
  expect(svg.querySelectorAll(".bars path")).toHaveLength(2);
  const heat = await renderFigure({ data: [{ type: "heatmap", z: [[1, 2]] }] }, "f.pdf");
  expect(Buffer.from(heat).toString("latin1")).toContain("/Subtype /Image");
  expect(textsOf(await drawn({ data: [{ type: "scatterpolar", r: [1], theta: ["north"] }] }))).toContain("north");
  await expect(renderFigure({ data: [{ type: "surface" }] }, "f.pdf")).rejects.toThrow(/Only a browser/);
});

test.each([
  ["Times New Roman", /Tinos/],
  ["'No Such', Arial", /Arimo/],
  ["Latin Modern Roman", /CMUSerif.*DejaVuSans/],
  ["Wingdings", /^DejaVuSans$/],
])("the family %s is embedded as %s", async (family, embedded) => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  const pdf = await renderFigure({ data: [{ y: [1] }], layout: { font: { family }, title: "τ ≤ √2" } }, "f.pdf");
  const fonts = Buffer.from(pdf)
    .toString("latin1")
    .match(/(?<=FontName \/\w{6}\+)\S+/g)!;
  expect(fonts.sort().join()).toMatch(embedded);
  expect(warn.mock.calls.join()).toMatch(family === "Wingdings" ? /no font of ours is like "Wingdings"/ : /^$/);
  warn.mockRestore();
});

/** The operators of a PDF's pages and groups. */
async function operatorsOf(figure: FigureLike) {
  const streams = Buffer.from(await renderFigure(figure, "f.pdf"))
    .toString("latin1")
    .match(/(?<=\nstream\n).*?(?=\nendstream)/gs)!;
  const opened = (stream: string) =>
    stream[0] === "x" ? inflateSync(Buffer.from(stream, "latin1")).toString() : stream;
  return streams.map(opened).join("\n");
}

test("a PDF has every marker and every bar where the SVG has it", async () => {
  const cloud = ratioPlot(Array.from({ length: 300 }, (_, k) => ({ ...ratios[0], ratio: 1 + k / 71 })));
  const [markers, uses] = [await operatorsOf(cloud), (await drawn(cloud)).querySelectorAll("use")];
  expect(uses).toHaveLength(301);
  for (const use of uses) expect(markers).toContain(`1 0 0 1 ${use.getAttribute("x")} ${use.getAttribute("y")} cm`);

  const chart = gantt(
    heft(
      independent(300, (id) => [1 + id / 300]),
      "2",
    ),
    { criticalPath: false },
  );
  const fills = [...(await drawn(chart)).querySelectorAll(".plot .js-fill, .overplot .js-fill")];
  const corners = fills.flatMap((path) => path.getAttribute("d")!.match(/(?<=M)[^L]+/g)!);
  const bars = await operatorsOf(chart);
  expect(corners).toHaveLength(300);
  for (const corner of corners) expect(bars).toContain(`${corner.replace(",", " ")} m`);
  expect(markers + bars).not.toContain("987654");
});

function independent(length: number, times: (id: number) => number[]) {
  return taskGraph(Array.from({ length }, (_, id) => ({ id, times: times(id) })));
}

test("in one column, a Gantt chart's rows have room for their labels, and ids stay inside their bars", async () => {
  const tasks = [40, 12, 1].map((time) => ({ id: `task of ${time}`, times: [time, time] }));
  const chart = gantt(heft(taskGraph(tasks), "8+2"));
  const svg = await drawn(chart, { preset: "one-column" });
  const rows = [...svg.querySelectorAll(".ytick text")].map(
    (text) => +/,([\d.]+)\)/.exec(text.getAttribute("transform")!)![1],
  );
  expect(rows).toHaveLength(10);
  expect(Math.abs(rows[1] - rows[0])).toBeGreaterThan(14);
  expect(textsOf(svg).filter((text) => text!.startsWith("task"))).toEqual(["task of 40", "task of 12"]);
  expect(screenPlot(chart, { preset: "one-column", height: 110 }).layout.yaxis.ticktext).toEqual([
    "8 × cpu",
    "2 × gpu",
  ]);
});

test("a Gantt chart draws each transfer from its sender's end to its arrival", () => {
  const graph = taskGraph([
    { id: "a", times: [2, null] },
    { id: "b", times: [null, 1], predecessors: ["a"], data: { a: 6 } },
  ]);
  const plan = heft(withNetwork(graph, { bandwidth: 2 }), "1+1");
  expect(traceOf(gantt(plan), "transfer")).toMatchObject({ x: [2, 5, null], y: [0.8, 1.2, null] });
  expect(traceOf(gantt(plan, { transfers: false }), "transfer")).toBeUndefined();
  expect(graphPlot(graph).data.at(-1)).toMatchObject({ text: ["a<br>2 / –", "b<br>– / 1", "6"] });
});

test("a simulated run shows the wait for its data, and the transfer in the row of the memory that gets them", async () => {
  const graph = taskGraph([
    { id: "a", times: [2, null] },
    { id: "b", times: [null, 1], predecessors: ["a"], data: { a: 6 } },
  ]);
  const run = await simulate(graph, "1+1", "dmda", { bandwidth: 2 });
  const chart = gantt(run);
  const x = [2, 5, 5, 2, 2, null];
  expect(chart.layout.yaxis!.ticktext).toEqual(["cpu", "gpu", "to gpu 0"]);
  expect(traceOf(chart, "waiting for data")).toMatchObject({ x, y: [1.1, 1.1, 1.9, 1.9, 1.1, null] });
  expect(traceOf(chart, "transfer")).toMatchObject({ x, y: [2.1, 2.1, 2.9, 2.9, 2.1, null] });
  expect(gantt(run, { transfers: false }).layout.yaxis!.ticktext).toEqual(["cpu", "gpu"]);
  expect(traceOf(gantt(run, { types: ["cpu"] }), "transfer")).toBeUndefined();
});

test("a figure says when its algorithms ran on unequal terms, unless that is its subject", () => {
  const rows = runs.map((run) => ({ ...run, over: "LP*", arrival: run.algorithm === "EFT" ? "file" : "ready" }));
  for (const { note } of [linePlot(rows, byCpus), boxPlot(rows, byCpus), profilePlot(rows)])
    expect(note).toContain("Unequal terms: ready arrivals for HEFT, mine; file arrivals for EFT");
  expect(linePlot(rows, { ...byCpus, mixed: true }).note).not.toContain("Unequal");
});

test("a user's algorithm does not take the style of ours that has its name", () => {
  const rows = toldApart(
    [true, false].map((own) => ({ algorithm: "HEFT", own, arrival: "offline", cpus: 1, ratio: 1 })),
  );
  const [theirs, ours] = (linePlot(rows, byCpus).data as Json[]).map(({ line }) => line.color);
  expect([ours, theirs === ours]).toEqual([styleOf("heft").color, false]);
  expect(styleOf("minMin")).not.toEqual(styleOf("Min-Min"));
});

test("a sampled Gantt chart is as full as the schedule, and a window brings back the tasks", () => {
  const random = seeded(1, "chain");
  const chain = Array.from({ length: 30_000 }, (_, id) => ({
    id,
    times: id % 2 ? [null, 3 * random()] : [random(), null],
    predecessors: id > 0 ? [id - 1] : [],
  }));
  const plan = heft(taskGraph(chain), "1+1");
  const chart = gantt(plan, { criticalPath: false });
  const filled = (chart.data as Json[]).map(({ x }) =>
    sum(x.map((at: number, k: number) => (k % 6 === 1 ? at - x[k - 1] : 0))),
  );
  expect(filled.map((time) => time / plan.makespan)).toEqual(
    utilisation(plan).map((share) => expect.closeTo(share, 1)),
  );
  expect([chart.note, chart.rows.length]).toEqual(["Sampled at 1200 instants", 30_000]);
  const inView = plan.start.filter((start) => start <= 20).length;
  expect((gantt(plan, { window: [0, 20] }).data.at(-1) as Json).text).toHaveLength(inView);
});

test("the names of points that nearly coincide go to different sides", () => {
  const rows = [
    ["a", 1, 1],
    ["b", 5, 5],
    ["c", 5.01, 5.01],
    ["d", 9, 9],
  ].map(([s, x, y]) => ({ s, x, y }));
  const { data } = screenPlot(linePlot(rows, { x: "x", y: "y", series: "s", shape: "points" }));
  expect(data[1].textposition).not.toBe(data[2].textposition);
});

test("a figure names every denominator, and says when they differ between algorithms", () => {
  const runs = ["LP*", "HEFT"].map((over, k) => ({ algorithm: `a${k}`, over, ratio: 1.5 }));
  const { layout, note } = profilePlot(runs);
  expect((layout as Json).xaxis.title.text).toBe("τ = makespan / LP*, HEFT");
  expect(note).toBe("Unequal terms: ratios to LP* for a0; ratios to HEFT for a1");
});

test("no row is dropped or misnamed for a missing value, and a column called count can be an axis", () => {
  const rows = [null, undefined, NaN, "a"].map((kind, k) => ({ kind, count: 7, y: k }));
  const lines = linePlot(rows, { x: "count", y: "y", series: "kind" }).data as Json[];
  expect(lines.map(({ x, y }) => [...x, ...y])).toEqual([0.5, 2, 3].map((y) => [7, y]));
  const boxes = boxPlot(rows.toSpliced(2, 1), { x: "kind", y: "y", series: "kind" }).data as Json[];
  expect(boxes.find(({ name }) => name === "a")).toMatchObject({ x: [1], median: [3] });
});

test("on more than two types, the balance counts every GPU", () => {
  const run = { application: "g", algorithm: "HEFT", over: "LP*", ratio: 1, platform: "32+2+6" };
  expect(balancePlot([run]).rows[0]).toMatchObject({ "√(m/k)": 2 });
});
