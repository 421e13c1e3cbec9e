import { createHmac, randomBytes } from "node:crypto";
import type { Settings } from "../config/settings.js";
import type { User } from "../db/schema/index.js";
import { CarrelError } from "../errors/carrel-error.js";
import { type Clock, type Instant, MINUTE } from "../time/clock.js";
import type { Auth } from "./auth.js";
import { matchesSecret } from "./digest.js";
import type { Client } from "./sign-ins.js";

/** A directory does not tell us when a password changes, so this is also how long its old one can last. */
const TRUSTED_FOR = MINUTE;

/** Whom a program says that it acts for. */
export interface Account {
	login: string;
	affiliationId: number;
}

/** A password that was right a moment ago. */
interface Proof {
	mac: string;
	userId: number;
	/** Changes with a local password. */
	stamp: string;
	until: Instant;
}

/** Identifies programs that send a password, or an API token in its place, with each call. */
export class Callers {
	readonly #key = randomBytes(32);
	/** By account and address, the oldest first. */
	readonly #proofs = new Map<string, Proof>();

	constructor(
		private readonly auth: Auth,
		private readonly clock: Clock,
		private readonly settings: Settings["sign_in"],
	) {}

	/** Gives the user whose secret this is, if they may use the site in this way. */
	async identify(account: Account, secret: string, client: Client): Promise<User> {
		const { auth } = this;
		// A token that has run out is nobody's guess at a password, and no directory should get to see it.
		if (auth.apiTokens.looksLikeOne(secret)) {
			const owner = auth.apiTokens.userOf(secret);
			if (owner?.login === account.login && owner.affiliationId === account.affiliationId) return owner;
			throw new CarrelError("not-authenticated");
		}
		const key = `${client.address} ${account.affiliationId} ${account.login}`;
		const mac = createHmac("sha256", this.#key).update(secret).digest("base64");
		const user = this.#recall(key, mac) ?? this.#remember(key, mac, await this.#verify(account, secret, client));
		if (auth.secondFactors.has(user) || auth.requiresSecondFactor(user)) {
			throw new CarrelError("not-authenticated", "This account needs a second factor, and so an API token.");
		}
		return user;
	}

	async #verify({ login, affiliationId }: Account, password: string, client: Client): Promise<User> {
		const { local, methods, pipeline } = this.auth;
		if (affiliationId === local.affiliationId) {
			if (!this.settings.local) throw new CarrelError("wrong-password");
			return pipeline.receive(await local.authenticate(login, password, client));
		}
		const theirs = methods.all.filter((method) => method.affiliationId === affiliationId);
		const method = theirs.find(({ kind }) => kind === "password");
		if (!method) throw new CarrelError(theirs.length > 0 ? "no-such-method" : "wrong-password");
		return pipeline.receive(pipeline.identify(method, await methods.verify(method.id, { login, password }, client)));
	}

	/** One wrong password ends a proof. Otherwise someone who has been throttled could go on guessing against it. */
	#recall(key: string, mac: string): User | undefined {
		const proof = this.#proofs.get(key);
		if (proof && proof.until > this.clock.now() && matchesSecret(mac, proof.mac)) {
			const user = this.auth.pipeline.receive({ id: proof.userId });
			if (this.auth.local.stampOf(user) === proof.stamp) return user;
		}
		this.#proofs.delete(key);
		return undefined;
	}

	#remember(key: string, mac: string, user: User): User {
		const now = this.clock.now();
		for (const [oldest, { until }] of this.#proofs) {
			if (until > now) break;
			this.#proofs.delete(oldest);
		}
		this.#proofs.delete(key);
		this.#proofs.set(key, { mac, userId: user.id, stamp: this.auth.local.stampOf(user), until: now + TRUSTED_FOR });
		return user;
	}
}
