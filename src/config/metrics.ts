import { table } from "./values.js";

/** The `[metrics]` table. */
export const metricsSchema = table({}).prefault({});

/** Its part of a new `carrel.toml`. */
export const metricsTemplate = "";
