import { LOCAL } from "../config/auth/common.js";
import { normaliseLogin } from "./credentials.js";

/** A login, and the name of its affiliation. */
export interface QualifiedLogin {
	login: string;
	affiliation: string;
	/** Whether the affiliation was written out. */
	isExplicit: boolean;
}

/** Reads `login@Affiliation`. With a dot after its last `@` it is an address, and all of it is a local login. */
export function splitLogin(text: string): QualifiedLogin {
	const at = text.lastIndexOf("@");
	const isExplicit = at >= 0 && !text.includes(".", at);
	const affiliation = isExplicit ? text.slice(at + 1).trim() : LOCAL.affiliation;
	return { login: normaliseLogin(isExplicit ? text.slice(0, at) : text), affiliation, isExplicit };
}
