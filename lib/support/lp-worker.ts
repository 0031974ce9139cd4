import { solveWithLibrary, type Job } from "../core/lp/library.js";
import { Deadline } from "../core/lp/limits.js";
import { serve } from "./pool.js";

// The thread that sent the job keeps the time.
serve((job: Job) => solveWithLibrary(job, new Deadline("", Infinity)));
