import type { Client } from "../auth/sign-ins.js";
import { LocalTime } from "../time/words.js";
import type { BaseContext } from "./handlers.js";
import type { Visit } from "./visit.js";

/** What a handler is given of a visit. What few handlers need is worked out only when it is asked for. */
export class HandlerContext implements BaseContext {
	readonly user: Visit["user"];
	readonly signIn: Visit["signIn"];
	readonly staff: Visit["staff"];
	readonly keepsakes: BaseContext["keepsakes"];
	readonly time: LocalTime;
	readonly lab: BaseContext["lab"];
	readonly auth: BaseContext["auth"];
	readonly clock: BaseContext["clock"];
	readonly settings: BaseContext["settings"];
	readonly log: BaseContext["log"];
	readonly sealer: BaseContext["sealer"];
	readonly gateway: BaseContext["gateway"];
	readonly publicKey: BaseContext["publicKey"];
	readonly saveHomes: BaseContext["saveHomes"];
	readonly #visit: Visit;

	constructor(
		visit: Visit,
		readonly data: unknown,
		readonly input: unknown,
	) {
		const { services } = visit;
		this.#visit = visit;
		({ user: this.user, signIn: this.signIn, staff: this.staff, keepsakes: this.keepsakes } = visit);
		({ lab: this.lab, auth: this.auth, clock: this.clock, settings: this.settings, log: this.log } = services);
		({ sealer: this.sealer, gateway: this.gateway, publicKey: this.publicKey, saveHomes: this.saveHomes } = services);
		this.time = new LocalTime(services.lab.preferences.timeZoneOf(visit.user), services.clock.now());
	}

	readonly offer: BaseContext["offer"] = (mode, data, options) => this.#visit.offer(mode, data, options);

	readonly setSignInCookie = (token: string | null): void => this.#visit.setSignInCookie(token);

	readonly absolute = (address: string): string => this.origin.origin + this.#visit.services.mount.outward(address);

	get origin(): URL {
		return new URL(this.#visit.services.mount.publicOrigin ?? this.#visit.url.origin);
	}

	get isInPlace(): boolean {
		return this.#visit.isInPlace;
	}

	get request(): BaseContext["request"] {
		const { http, url } = this.#visit;
		return { peer: this.#visit.peer, tail: url.pathname.split("/").slice(2).join("/"), headers: http.req.raw.headers };
	}

	get client(): Client {
		const { address, http } = this.#visit;
		return { address, userAgent: http.req.header("User-Agent")?.slice(0, 300) ?? "" };
	}
}
