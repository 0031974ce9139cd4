import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { taskGraph, withData } from "../core/model/graph.js";
import type { Schedule } from "../core/model/schedule.js";
import { heft } from "../core/offline/heft.js";
import { simulate } from "../core/simulate.js";
import { scratch } from "../testing/cli.js";
import { diamond } from "../testing/graphs.js";
import { writeSchedule } from "./schedule-files.js";

function written(schedule: Schedule, name: string) {
  const path = join(scratch(), name);
  writeSchedule(schedule, path);
  return readFileSync(path, "utf8");
}
const eventsOf = (
  schedule: Schedule,
): { name: string; ph: string; pid: number; tid: number; ts: number; dur: number; args: { name: string } }[] =>
  JSON.parse(written(schedule, "s.json")).traceEvents;

test("a schedule is written as CSV and as a Chrome trace", () => {
  const plan = heft(diamond, "1+1");
  expect(written(plan, "s.csv").split("\n")).toContain("b,,gpu,0,1,3,false");
  expect(eventsOf(plan).find(({ name }) => name === "b")).toMatchObject({ cat: "task", ph: "X", ts: 1000, dur: 2000 });
});

test("in Perfetto each processor has its own named track, on which no slices overlap", () => {
  const tasks = Array.from({ length: 200 }, (_, id) => ({ id, times: [Math.sqrt(id + 2), Math.cbrt(id + 2)] }));
  const plan = heft(taskGraph(tasks), "3+2");
  const events = eventsOf(plan);
  const threads = events.filter(({ name }) => name === "thread_name");
  // Perfetto reads a thread id of 0 as the process's id.
  const tracks = new Map(threads.map(({ pid, tid, args }) => [tid || pid, args.name]));
  expect([...tracks.values()]).toEqual(["cpu 0", "cpu 1", "cpu 2", "gpu 0", "gpu 1"]);

  const free = new Map<number, number>();
  for (const { name, tid, ts, dur } of events.filter(({ ph }) => ph === "X").sort((a, b) => a.ts - b.ts)) {
    expect(tracks.get(tid)).toBe(`${plan.graph.types[plan.type[+name]]} ${plan.processor[+name]}`);
    expect(Math.round(1000 * ts)).toBeGreaterThanOrEqual(free.get(tid) ?? 0);
    free.set(tid, Math.round(1000 * ts) + Math.round(1000 * dur));
  }
});

test("a simulated run's trace has its waits, and a track for each link", async () => {
  const run = await simulate(
    withData(diamond, () => 2),
    "1+1",
    "greedy",
    { bandwidth: 1 },
  );
  const events = eventsOf(run);
  const shown = (name: string) => {
    const { tid, ts, dur } = events.find((event) => event.name === name)!;
    return [events.find((event) => event.name === "thread_name" && event.tid === tid)!.args.name, ts, dur];
  };
  expect(shown("a → b")).toEqual(["main memory → gpu 0", 1000, 2000]);
  expect(shown("b waits for data")).toEqual(["gpu 0", 1000, 2000]);
});
