export * from "./announcements.js";
export * from "./windows.js";
