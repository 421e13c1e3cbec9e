import type { Http } from "./visit.js";

/** What a script may need beyond the site's own files. */
export type Allowance = "inline styles" | "data images";

/** Allows nothing but this site's own files: no inline script, no `eval`, no frames. */
export function contentSecurityPolicy(allowed: Allowance[] = []): string {
	const styles = allowed.includes("inline styles") ? "'self' 'unsafe-inline'" : "'self'";
	const images = allowed.includes("data images") ? "'self' data:" : "'self'";
	return `default-src 'none'; script-src 'self'; style-src ${styles}; img-src ${images}; connect-src 'self'; form-action 'self'; object-src 'none'; base-uri 'none'; frame-ancestors 'none'`;
}

/** For a picture that is opened by itself. An SVG is then a document, and one that was uploaded must stay inert. */
export const PICTURE_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; sandbox";

/** The headers that guard every answer. */
export const usualHeaders = {
	"Content-Security-Policy": contentSecurityPolicy(),
	// Pages hold tokens and passwords. This also keeps Back from showing a stored fragment.
	"Cache-Control": "no-store",
	"Referrer-Policy": "same-origin",
	"X-Content-Type-Options": "nosniff",
	"Cross-Origin-Opener-Policy": "same-origin",
	Vary: "Accept-Encoding, HX-Request",
};

/** Whether the client takes gzip. */
export function acceptsGzip(http: Http): boolean {
	return /\bgzip\b(?!\s*;\s*q=0(\.0*)?\s*(,|$))/i.test(http.req.header("Accept-Encoding") ?? "");
}

/** A mark for one request, to show with an error and to find in the log. */
export function requestId(): string {
	return crypto.randomUUID().slice(-12);
}
