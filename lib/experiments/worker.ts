import { serve } from "../support/pool.js";
import { runUnit } from "./unit.js";

serve(runUnit);
