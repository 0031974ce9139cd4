export { markdown } from "./markdown.js";
export { show } from "./show.js";
export { openStudy, type Study, type StudyOptions } from "./study.js";
