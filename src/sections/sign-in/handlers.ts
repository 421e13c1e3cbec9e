export * from "./first-passwords.js";
export * from "./forgotten-passwords.js";
export * from "./passwords.js";
export * from "./redirects.js";
export * from "./sign-ins.js";
