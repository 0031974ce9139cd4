import { parentPort } from "node:worker_threads";
import { solveWithLibrary, type Job } from "../core/lp/library.js";
import { Deadline } from "../core/lp/limits.js";

// The thread that sent the job keeps the time. An error ends this thread, and is raised there.
parentPort!.on("message", async (job: Job) => {
  parentPort!.postMessage(await solveWithLibrary(job, new Deadline("", Infinity)));
});
