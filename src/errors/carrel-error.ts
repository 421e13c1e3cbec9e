import { type CatalogueEntry, catalogue, type ErrorCode } from "./catalogue.js";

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
		const busy = cause instanceof Error && "code" in cause && String(cause.code).startsWith("SQLITE_BUSY");
		return new CarrelError(busy ? "database-busy" : "internal", undefined, { cause });
	}
}

/** The message of anything that was thrown. */
export function messageOf(thrown: unknown): string {
	return thrown instanceof Error ? thrown.message : String(thrown);
}
