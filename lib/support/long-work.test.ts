import { afterEach, expect, test, vi } from "vitest";
import { activeSignal, pause } from "../core/support/interrupt.js";
import { describeProgress, withProgress } from "../core/support/progress.js";

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
  process.stderr.isTTY = false;
});

test("a loop that only awaits pause hears a timer's abort", async () => {
  const signal = activeSignal(AbortSignal.timeout(10));
  const loop = async () => {
    for (;;) await pause(signal);
  };
  await expect(loop()).rejects.toMatchObject({ name: "TimeoutError" });
});

test("the estimate keeps the pace so far", () => {
  expect(describeProgress(30, 0.25)).toBe("25% in 30 s, about 1 min 30 s left");
  expect(describeProgress(3725)).toBe("1 h 2 min so far");
});

/** Takes a second of pretended time for each step. */
const steps = (label: string, count: number) =>
  withProgress(label, (report) => {
    for (let k = 1; k <= count; k++) {
      report(k / count);
      vi.advanceTimersByTime(1000);
    }
  });

test("a log gets nothing of short work, and an occasional line of the outermost long work", async () => {
  vi.useFakeTimers();
  process.stderr.isTTY = false;
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  await steps("Short", 5);
  await steps("Long", 50);
  await withProgress("Outer", () => steps("Inner", 20));
  expect(warn.mock.calls.flat()).toEqual([
    "Long: 20% in 10 s, about 40 s left",
    "Long: 80% in 40 s, about 10 s left",
    "Outer: 10 s so far",
  ]);
});

test("a terminal's bar makes way for other output, and is gone at the end", async () => {
  vi.useFakeTimers();
  process.stderr.isTTY = true;
  let screen = "";
  const write = vi.spyOn(process.stderr, "write").mockImplementation((text) => Boolean((screen += text)));
  await withProgress("Work", (report) => {
    report(0.5);
    vi.advanceTimersByTime(1000);
    process.stderr.write("note\n");
    vi.advanceTimersByTime(250);
  });
  const bar = "[##########----------] Work: 50% in 1 s, about 1 s left\r\x1b[K";
  expect(screen).toBe(`${bar}note\n${bar}`);
  expect(process.stderr.write).toBe(write);
});
