export * from "./resource-groups.js";
export * from "./rosters.js";
export * from "./user-groups.js";
