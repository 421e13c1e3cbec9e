export * from "./classroom.js";
export * from "./keeping.js";
export * from "./planning.js";
