import { createRequire } from "node:module";
import { dirname, join } from "node:path";

const require = createRequire(import.meta.url);
const root = dirname(require.resolve("#package"));

export const version: string = require("#package").version;

/** The path of a file that ships with Carrel. It is the same from the source and from the build. */
export function shippedFile(path: string): string {
	return join(root, path);
}

/** The path of a file in one of Carrel's dependencies. */
export function dependencyFile(specifier: string): string {
	return require.resolve(specifier);
}
