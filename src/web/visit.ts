import type { HttpBindings } from "@hono/node-server";
import type { Context as HonoContext } from "hono";
import { getCookie } from "hono/cookie";
import { serialize } from "hono/utils/cookie";
import { type Offer, offerOf } from "../../templates/components/offer.js";
import type { SignIn } from "../auth/sign-ins.js";
import type { TimedQuery } from "../db/query-trace.js";
import type { User } from "../db/schema/index.js";
import type { Staff } from "../lab/manage/staff.js";
import { MINUTE } from "../time/clock.js";
import type { Continuation, ContinuationOptions } from "./continuations.js";
import { HandlerContext } from "./handler-context.js";
import type { Context } from "./handlers.js";
import { requestId } from "./headers.js";
import { type CookieJar, Keepsakes } from "./keepsakes.js";
import type { Mode } from "./modes.js";
import type { Registry } from "./registry.js";
import type { Services } from "./services.js";

const SIGN_IN_COOKIE = "VCLAUTH";

/** There are no bindings when a test calls the app without a socket. */
export type Env = { Bindings: Partial<HttpBindings> };

export type Http = HonoContext<Env>;

/** Who is at the other end of a request's socket. */
export function peerOf({ env }: Http): string {
	return env?.incoming?.socket.remoteAddress ?? "unknown";
}

/** The address of a request's client, which behind a proxy is not its peer's. */
export function clientOf(http: Http, { mount }: Services): string {
	return mount.clientAddress(peerOf(http), http.req.header("X-Forwarded-For"));
}

/** One request, and what the front controller has found out about it so far. */
export class Visit {
	/** Shown with an error, and written to the log. */
	readonly id = requestId();
	/** Those of the answer. */
	readonly headers: Record<string, string>;
	/** Its path is from the site's own root. */
	readonly url: URL;
	readonly keepsakes: Keepsakes;
	/** Filled for developers only. */
	readonly queries: TimedQuery[] = [];
	signIn: SignIn | undefined;
	/** Whom the site is shown for: the user who is signed in, or the one that they are viewing it as. */
	user: User | undefined;
	mode: Mode | undefined;
	continuation: Continuation | undefined;
	/** The lab as `user` manages it. */
	staff: Staff | undefined;
	readonly #cookies: string[] = [];

	constructor(
		readonly http: Http,
		readonly services: Services,
		readonly registry: Registry,
	) {
		this.url = new URL(http.req.url);
		this.headers = { ...services.mount.headers };
		if (services.mount.base) this.url.pathname = services.mount.inward(this.url.pathname);
		const cookies: CookieJar = { get: (name) => getCookie(http, name), set: (...args) => this.#cookie(...args) };
		this.keepsakes = new Keepsakes(cookies, services.sealer, services.clock);
	}

	/** Finds who is signed in. */
	identify(): void {
		const token = getCookie(this.http, SIGN_IN_COOKIE);
		this.signIn = token ? this.services.auth.signIns.find(token) : undefined;
		this.user = this.signIn?.viewingAs ?? this.signIn?.user;
		this.staff = this.user && this.services.lab.as(this.user);
	}

	/** Whether htmx wants something to put into the page. When it restores history, it wants the whole page. */
	get isInPlace(): boolean {
		const { req } = this.http;
		const whole = req.header("HX-Request-Type") === "full" || req.header("HX-History-Restore-Request");
		return req.header("HX-Request") === "true" && !whole;
	}

	/** Whether the browser says that another site made this request. Programs say nothing, and pass. */
	get isCrossSite(): boolean {
		const site = this.http.req.header("Sec-Fetch-Site");
		if (site) return site !== "same-origin" && site !== "none";
		const origin = this.http.req.header("Origin");
		if (!origin || origin === this.services.mount.publicOrigin) return false;
		return !URL.canParse(origin) || new URL(origin).host !== this.url.host;
	}

	/** Whether its path changed as it was parsed, as `/a%2Fb/../c` does. A proxy may then have read it as another. */
	get isRoundabout(): boolean {
		const sent = this.http.env?.incoming?.url;
		return sent !== undefined && sent.split("?")[0] !== new URL(this.http.req.url).pathname;
	}

	/** Who is at the other end of the socket. */
	get peer(): string {
		return peerOf(this.http);
	}

	get address(): string {
		return clientOf(this.http, this.services);
	}

	may({ access }: Mode): boolean {
		return this.staff ? access.allows(this.staff.by) : !access.needsUser;
	}

	offer(mode: Mode, data: unknown, options?: ContinuationOptions): Offer {
		if (!this.signIn) throw new Error(`${mode.name} cannot be offered before sign-in.`);
		const merged = { ...mode.continuation, ...options };
		const token = this.services.continuations.offer(this.signIn.user.id, mode.name, data, merged, this.continuation);
		return offerOf(mode.path, token);
	}

	/** What a handler is given. Its type is narrowed by the checks that the front controller has made. */
	context(data: unknown, input?: unknown): Context<Mode> {
		return new HandlerContext(this, data, input) as Context<Mode>;
	}

	/** The answer, with the headers and the cookies that have been set. */
	respond(body: BodyInit | null, status = 200): Response {
		const [cookie, ...more] = this.#cookies;
		if (cookie) this.headers["Set-Cookie"] = cookie;
		const response = new Response(body, { status, headers: this.headers });
		for (const another of more) response.headers.append("Set-Cookie", another);
		return response;
	}

	/** Sets the `VCLAUTH` cookie, or clears it. */
	setSignInCookie(token: string | null): void {
		this.#cookie(SIGN_IN_COOKIE, token);
	}

	/** A notice crosses a redirect in a cookie, so that showing it needs no write. */
	leaveNotice(notice: string): void {
		this.keepsakes.give("notice", notice.slice(0, 600), MINUTE);
	}

	takeNotice(): string | undefined {
		const notice = this.keepsakes.find<string>("notice");
		this.keepsakes.drop("notice");
		return notice;
	}

	#cookie(name: string, value: string | null, maxAge?: number): void {
		const { base, isSecure: secure } = this.services.mount;
		const options = { path: base || "/", httpOnly: true, sameSite: "Lax", secure } as const;
		this.#cookies.push(serialize(name, value ?? "", { ...options, maxAge: value === null ? 0 : maxAge }));
	}
}
