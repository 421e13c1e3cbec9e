export * from "./importing.js";
export * from "./one-by-one.js";
export * from "./several.js";
