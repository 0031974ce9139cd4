import { expect, test } from "vitest";
import { seeded } from "../core/support/random.js";
import { estimate } from "./estimate.js";
import { pivot, summarise } from "./summary.js";

test("the error and the interval are those of the instances, however many runs each has", () => {
  // 100 instances, half at 1 and half at 2: the mean's standard error is 0.5 / √99.
  const rows = Array.from({ length: 5000 }, (_, k) => ({ instance: `${k % 100}`, ratio: 1 + (k % 2) }));
  const [summary] = summarise(rows, []);
  expect(summary["standard error"]).toBeCloseTo(0.5 / Math.sqrt(99), 12);
  expect(Math.abs(Number(summary["95% low"]) - 1.4)).toBeLessThan(0.015);
  expect(Math.abs(Number(summary["95% high"]) - 1.6)).toBeLessThan(0.015);

  const { error, low } = estimate(rows, "ratio", { unit: null });
  expect(error).toBeCloseTo(0.5 / Math.sqrt(4999), 12);
  expect(low).toBeCloseTo(1.5 - 1.96 * error!, 5);
  expect(summarise(rows, "instance")[0]).toMatchObject({ mean: 1, "standard error": null, "95% low": null });
  expect(() => summarise(rows, [], "ratio", { unit: "graph" })).toThrow(/no column "graph"/);
});

test("from 10 instances with unequal numbers of runs, the interval holds the true mean about 95% of the time", () => {
  const random = seeded(4);
  const noise = () => random() + random() + random() - 1.5;
  const held = Array.from({ length: 600 }, () => {
    const rows = Array.from({ length: 10 }, noise).flatMap((own, instance) =>
      Array.from({ length: 3 + (instance % 3) }, () => ({ instance, ratio: 2 + own + 0.2 * noise() })),
    );
    const { low, high } = estimate(rows, "ratio");
    return low! <= 2 && 2 <= high!;
  });
  expect(Math.abs(held.filter(Boolean).length / held.length - 0.95)).toBeLessThan(0.025);
});

test("a geometric mean says that it is one, and needs positive numbers", () => {
  const rows = [0.5, 8].map((ratio) => ({ a: "x", b: "y", ratio }));
  const options = { mean: "geometric" } as const;
  expect(summarise(rows, "a", "ratio", options)[0]["geometric mean"]).toBeCloseTo(2, 12);
  expect(pivot(rows, "a", "b", "ratio", options)[0].y).toBeCloseTo(2, 12);
  expect(() => summarise([{ ratio: 0 }], [], "ratio", options)).toThrow(/positive/);
});

test("an infinite value gives an infinite mean, and a group of its own", () => {
  const rows = [Infinity, null, 1].map((gpu) => ({ gpu, ratio: gpu ?? 2 }));
  expect(summarise(rows, [])).toMatchObject([{ mean: Infinity, "standard error": null }]);
  expect(summarise(rows, "gpu")).toHaveLength(3);
});
