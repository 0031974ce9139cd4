export { campaign, type CampaignOptions } from "./campaign.js";
export { grid, type GridColumns, type GridPoint } from "./grid.js";
export { loadInstance } from "./load-instance.js";
export { loadAlgorithms } from "./modules/load.js";
export { readGraphs } from "./read-graphs.js";
export { loadResults, saveResults, storedResults, type Provenance, type ResultRow, type Results } from "./results.js";
export { sweep } from "./sweep.js";
export { traceFacts } from "./trace-facts.js";
