#!/usr/bin/env node
import { Command } from "commander";
import { messageOf } from "../core/support/errors.js";
import { packagePath, versionAt } from "../support/files.js";
import { addCampaignCommands } from "./campaigns.js";
import { addGenerateCommand } from "./generate.js";
import { addGraphCommands } from "./graphs.js";
import { addJupyterCommands } from "./jupyter.js";
import { addFileCommands } from "./reading.js";
import { addSimulateCommand } from "./simulate.js";
import { addBadCaseCommand } from "./stress.js";

const program = new Command("hetsched").description("Schedule task graphs on CPUs and GPUs.");
program.version(versionAt(packagePath()));
addCampaignCommands(program);
addGraphCommands(program);
addSimulateCommand(program);
addFileCommands(program);
addGenerateCommand(program);
addBadCaseCommand(program);
addJupyterCommands(program);

// A reader such as `head` may leave before we have finished.
process.stdout.on("error", (error: NodeJS.ErrnoException) => process.exit(error.code === "EPIPE" ? 0 : 1));

program.parseAsync().catch((error: unknown) => {
  console.error(process.env.HETSCHED_DEBUG ? error : `error: ${messageOf(error)}`);
  process.exitCode = 1;
});
