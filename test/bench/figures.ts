import { cpus } from "node:os";

export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

/** How many milliseconds some work takes. */
export async function timed(work) {
	const began = performance.now();
	await work();
	return performance.now() - began;
}

/** Prints a table of figures, with the machine that they come from. */
export function report(title, rows) {
	console.log(`\n${title} (${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node})`);
	console.table(rows);
}
