import type { Settings } from "../config/settings.js";
import { within } from "../networks.js";
import { usualHeaders } from "./headers.js";

/** An attribute that holds an address, or the one in a refresh. Users' text has no bare quotes, so it never matches. */
const ADDRESS_IN_HTML =
	/( (?:href|src|action|formaction|hx-get|hx-post|data-[a-z-]+)="| content="\d+; url=)(?=\/(?!\/))/g;

const FORWARDING_HEADERS = ["X-Forwarded-For", "X-Forwarded-Proto", "X-Forwarded-Host", "X-Real-IP", "Forwarded"];

const isLoopback = within(["127.0.0.0/8", "::1"]);

/**
 * How the site stands to the outside: its public address, and the proxies in front of it. Inside, every address
 * starts at the site's own root. A sub-path is taken off a request, and put back on all that goes out, only here.
 */
export class Mount {
	/** As in "/lab", or empty. */
	readonly base: string;
	readonly publicOrigin: string | undefined;
	readonly isSecure: boolean;
	/** What every answer carries, unless it says otherwise. */
	readonly headers: Record<string, string>;
	readonly #isProxy: (address: string) => boolean;

	constructor({ public_url, trusted_proxies }: Settings["server"]) {
		const url = public_url === undefined ? undefined : new URL(public_url);
		this.base = url?.pathname.replace(/\/$/, "") ?? "";
		this.publicOrigin = url?.origin;
		this.isSecure = url?.protocol === "https:";
		this.headers = { ...usualHeaders, ...(this.isSecure && { "Strict-Transport-Security": "max-age=31536000" }) };
		this.#isProxy = within(trusted_proxies);
	}

	/** A request's path from the site's root. A proxy may have taken the sub-path off already. */
	inward(path: string): string {
		return path === this.base || path.startsWith(`${this.base}/`) ? path.slice(this.base.length) || "/" : path;
	}

	/** An address as a browser needs it. One on another site stays as it is. */
	outward(address: string): string {
		return address.startsWith("/") ? this.base + address : address;
	}

	/** A page with all its addresses as a browser needs them. */
	outwardHtml(html: string): string {
		return this.base === "" ? html : html.replace(ADDRESS_IN_HTML, (start) => start + this.base);
	}

	/** Whether a request was safe from eavesdroppers: it reached a proxy over HTTPS, or never left this machine. */
	isConfidential(peer: string, headers: Headers): boolean {
		if (isLoopback(peer) && !FORWARDING_HEADERS.some((name) => headers.has(name))) return true;
		if (!isLoopback(peer) && !this.#isProxy(peer)) return false;
		const scheme = headers.get("X-Forwarded-Proto")?.toLowerCase();
		if (scheme === undefined ? this.isSecure : scheme === "https") return true;
		// Only a trusted proxy's word counts for the caller being on this machine too.
		const forwardedFor = headers.get("X-Forwarded-For");
		if (!forwardedFor || !this.#isProxy(peer)) return false;
		return isLoopback(peer) && isLoopback(this.clientAddress(peer, forwardedFor));
	}

	/** Who a request is from: the last address in its path through the proxies that is not one of them. */
	clientAddress(peer: string, forwardedFor: string | undefined): string {
		if (!forwardedFor || !this.#isProxy(peer)) return peer;
		const hops = forwardedFor.split(",").map((hop) => hop.trim().replace(/^([\d.]+):\d+$|^\[(.*)\](:\d+)?$/, "$1$2"));
		return (hops.findLast((hop) => !this.#isProxy(hop)) ?? hops[0] ?? peer).slice(0, 45);
	}
}
