import { type CatalogueEntry, catalogue, type ErrorCode } from "./catalogue.js";

/** SQLite reports a lack of room for the index of its log as an error of input and output. */
const NO_ROOM = ["SQLITE_FULL", "SQLITE_IOERR_SHMSIZE", "ENOSPC", "EDQUOT"];

/** An error from the catalogue. Its message is fit to show to whoever caused it. */
export class CarrelError extends Error {
	readonly code: ErrorCode;
	readonly entry: CatalogueEntry;
	/** The form field at fault, if there is one. */
	readonly field: string | undefined;

	/** `detail` names the cause in this case, and is shown in place of the catalogue's general advice. */
	constructor(code: ErrorCode, detail?: string, options: { field?: string; cause?: unknown } = {}) {
		super(detail ?? catalogue[code].advice, options);
		this.code = code;
		this.entry = catalogue[code];
		this.field = options.field;
	}

	/** Gives anything that was thrown its place in the catalogue. */
	static from(cause: unknown): CarrelError {
		if (cause instanceof CarrelError) return cause;
		const code = cause instanceof Error && "code" in cause ? String(cause.code) : "";
		if (code.startsWith("SQLITE_BUSY")) return new CarrelError("database-busy", undefined, { cause });
		return new CarrelError(NO_ROOM.includes(code) ? "disk-full" : "internal", undefined, { cause });
	}
}

/** The message of anything that was thrown. */
export function messageOf(thrown: unknown): string {
	return thrown instanceof Error ? thrown.message : String(thrown);
}
