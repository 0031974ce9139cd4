export { best as bestWithDelays } from "../best.js";
