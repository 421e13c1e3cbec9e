import { CarrelError } from "../errors/carrel-error.js";
import { inUnits } from "../sizes.js";
import { MOST_ROWS } from "./limits.js";

/** The error for a file that cannot be read, or could be read in two ways, because of one line. */
export function unreadableAt(line: number, causeAndCure: string): CarrelError {
	return new CarrelError("unreadable-file", `Line ${line}: ${causeAndCure}`);
}

/** The error for a file that holds more than a limit in bytes. `what` leads up to the figure. */
export function tooManyBytes(what: string, limit: number): CarrelError {
	const cure = "Remove the sheets and columns that are not needed, or split it.";
	return new CarrelError("too-large", `${what} more than ${inUnits(limit)}. ${cure}`);
}

/** The error for a file with more than {@link MOST_ROWS} rows. */
export function tooManyRows(): CarrelError {
	return new CarrelError("too-large", `The file has more than ${MOST_ROWS.toLocaleString("en")} rows. Split it.`);
}

/** Cuts text from a file to a length that a message can hold, on one line. */
export function excerpt(text: string, most = 60): string {
	const start = text.slice(0, most).replace(/\s+/g, " ");
	return text.length > most ? `${start}…` : start;
}
