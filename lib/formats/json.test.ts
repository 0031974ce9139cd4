import { expect, test } from "vitest";
import { taskGraph, tasksOf, withData } from "../core/model/graph.js";
import { tiled } from "../instances/generators/tiled.js";
import { packagePath } from "../support/files.js";
import { parseGraph, readGraph } from "./read.js";
import { formatGraph } from "./write.js";

const cholesky = tiled("potrf", { blocks: 2, blockSize: 64 });

test("handles and priorities need version 3, and survive it", () => {
  const handles = { reads: Object.fromEntries([["__proto__", 3]]), writes: {} };
  const graph = taskGraph([...tasksOf(cholesky), { id: "last", times: [1, 1], handles, priority: -2.5 }]);
  const text = formatGraph(graph, "json");
  expect(JSON.parse(text).version).toBe(3);
  expect(tasksOf(parseGraph(text))).toEqual(tasksOf(graph));
  expect(
    JSON.parse(
      formatGraph(
        withData(cholesky, () => 1),
        "json",
      ),
    ).version,
  ).toBe(2);
  expect(() => parseGraph(text.replace("writes", "wrote"))).toThrow(/line 7.*wrote/);
});

test("version 2, as an earlier release wrote it, opens", () => {
  const graph = readGraph(packagePath("lib/formats/fixtures/release/tiled-version-2.json"));
  expect(tasksOf(graph)).toEqual(tasksOf(cholesky).map((task) => ({ ...task, handles: undefined })));
});
