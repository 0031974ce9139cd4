export { markdown } from "./markdown.js";
export { show } from "./show.js";
export { openStudy, type Study, type StudyOptions } from "./study.js";
export { pause, type Interruptible } from "../core/support/interrupt.js";
export { withProgress } from "../core/support/progress.js";
