import type { Db } from "../db/connection.js";
import type { Clock } from "../time/clock.js";
import { FirstAdmin } from "./first-admin.js";
import { LocalAccounts } from "./local-accounts.js";
import { Pipeline } from "./pipeline.js";
import { SignIns } from "./sign-ins.js";

/** All that has to do with signing in. */
export class Auth {
	readonly signIns: SignIns;
	readonly pipeline: Pipeline;
	readonly local: LocalAccounts;
	readonly firstAdmin: FirstAdmin;

	constructor(db: Db, clock: Clock, options: { localAffiliationId: number; signInLifetime: number }) {
		this.signIns = new SignIns(db, clock, options.signInLifetime);
		this.pipeline = new Pipeline(db, clock, this.signIns);
		this.local = new LocalAccounts(db, clock, options.localAffiliationId);
		this.firstAdmin = new FirstAdmin(db, this.local);
	}
}
