export { markdown } from "./markdown.js";
export { show, type Showable } from "./show.js";
export { openStudy, type Study, type StudyOptions } from "./study.js";
