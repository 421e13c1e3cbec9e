import { table } from "./values.js";

/** The `[mail]` table. */
export const mailSchema = table({}).prefault({});

/** Its part of a new `carrel.toml`. */
export const mailTemplate = "";
