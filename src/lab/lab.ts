import type { User } from "../db/schema/index.js";
import type { LabCore } from "./core.js";
import { Environments } from "./environments.js";
import { Preferences } from "./preferences.js";
import { Rights } from "./privileges/rights.js";
import { Reservations } from "./reservations.js";
import { SeatAccess } from "./seat-access.js";
import { SeatLedger } from "./seat-ledger.js";

/** The lab's rules, behind one door. Pages, the gateway and the command line all come through here. */
export class Lab {
	readonly environments: Environments;
	readonly reservations: Reservations;
	readonly seats: SeatAccess;
	readonly ledger: SeatLedger;
	readonly preferences: Preferences;

	constructor(private readonly core: LabCore) {
		this.environments = new Environments(core);
		this.reservations = new Reservations(core);
		this.seats = new SeatAccess(core);
		this.ledger = new SeatLedger(core);
		this.preferences = new Preferences(core);
	}

	/** What the privilege tree gives a user at this moment. */
	rightsOf(user: User): Rights {
		return new Rights(this.core.db, user);
	}
}
