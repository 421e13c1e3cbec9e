import { excerpt, unreadableAt } from "./refusals.js";
import type { Row } from "./rows.js";

/** A heading or label without case, accents, spaces and punctuation: "E-Mail" and "email" are the same. */
export function keyOf(heading: string): string {
	if (heading === "" || heading.length > 80 || heading.includes("@")) return "";
	return heading
		.normalize("NFD")
		.toLowerCase()
		.replace(/[^\p{L}\p{N}]/gu, "");
}

/** The keys of headings that are written with commas between them. */
export function keysOf(headings: string): string[] {
	return headings.split(",").map(keyOf);
}

/**
 * Finds the column under the first of `wanted` that the header has, or gives -1. `keys` are those of the header.
 * Throws if that heading stands over two columns that disagree.
 */
export function columnOf(wanted: string[], keys: string[], header: Row, rows: Row[]): number {
	const key = wanted.find((candidate) => keys.includes(candidate));
	if (key === undefined) return -1;
	const first = keys.indexOf(key);
	const differs = (row: Row): boolean =>
		row.cells.some((cell, at) => keys[at] === key && cell !== "" && cell !== row.cells[first]);
	const clash = keys.lastIndexOf(key) > first ? rows.find(differs) : undefined;
	if (!clash) return first;
	const heading = excerpt(header.cells[first] ?? "");
	throw unreadableAt(
		header.line,
		`two columns are headed "${heading}", and they differ on line ${clash.line}. Remove or rename one.`,
	);
}
