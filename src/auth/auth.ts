import type { Secrets } from "../config/secrets.js";
import type { Settings } from "../config/settings.js";
import type { User } from "../db/schema/index.js";
import { HOUR } from "../time/clock.js";
import { ApiTokens } from "./api-tokens.js";
import { FirstAdmin } from "./first-admin.js";
import { LocalAccounts } from "./local-accounts.js";
import { Methods, type MethodsOptions } from "./methods/methods.js";
import { Pipeline } from "./pipeline.js";
import { Redirects } from "./redirects.js";
import { Sealer } from "./sealer.js";
import { SecondFactors } from "./second-factors.js";
import { SignIns } from "./sign-ins.js";
import { Throttle } from "./throttle.js";

/** All that has to do with signing in. */
export class Auth {
	readonly signIns: SignIns;
	readonly apiTokens: ApiTokens;
	readonly pipeline: Pipeline;
	readonly local: LocalAccounts;
	readonly secondFactors: SecondFactors;
	readonly methods: Methods;
	readonly redirects: Redirects;
	readonly firstAdmin: FirstAdmin;
	readonly #settings: Settings["sign_in"];

	constructor(options: MethodsOptions & { settings: Settings; secrets: Secrets; localAffiliationId: number }) {
		const { db, clock, settings, secrets, localAffiliationId } = options;
		const throttle = new Throttle();
		this.#settings = settings.sign_in;
		this.signIns = new SignIns(db, clock, settings.sign_in.lifetime_hours * HOUR);
		this.apiTokens = new ApiTokens(db, clock, (user) => this.owesSecondFactor(user));
		this.pipeline = new Pipeline(db, clock, this.signIns, localAffiliationId);
		this.local = new LocalAccounts(db, clock, localAffiliationId, throttle);
		this.secondFactors = new SecondFactors(db, clock, new Sealer(secrets.key, "second factors"), throttle);
		this.methods = new Methods(options, throttle);
		this.redirects = new Redirects(db, clock, this.methods, secrets.key);
		this.firstAdmin = new FirstAdmin(db, this.local);
	}

	/** Whether the site requires a second factor of this user. Other affiliations' providers see to their own. */
	requiresSecondFactor({ adminLevel, affiliationId }: User): boolean {
		return (
			this.#settings.admins_need_second_factor && adminLevel !== "none" && affiliationId === this.local.affiliationId
		);
	}

	/** Whether a user has to set up a second factor before they may do anything else. */
	owesSecondFactor(user: User): boolean {
		return this.requiresSecondFactor(user) && !this.secondFactors.has(user);
	}
}
