import type { User } from "../db/schema/index.js";
import { Classes } from "./blocks/classes.js";
import { RefusalLog } from "./booking/refusal-log.js";
import type { LabCore } from "./core.js";
import { Environments } from "./environments.js";
import { Files } from "./files.js";
import type { Actor } from "./manage/authority.js";
import { acceptInvitation, invitedUser } from "./manage/invitations.js";
import { Staff } from "./manage/staff.js";
import { Notices } from "./notices/notices.js";
import { OneClicks } from "./one-clicks.js";
import { Preferences } from "./preferences.js";
import { pulseOf } from "./pulse.js";
import { Reservations } from "./reservations.js";
import { SeatAccess } from "./seat-access.js";
import { SeatLedger } from "./seating/seat-ledger.js";
import { Skins } from "./skins/skins.js";
import { Timetable } from "./timetable.js";
import { Waitlist } from "./waitlist/waitlist.js";

/** The lab's rules, behind one door. Pages, the gateway and the command line all come through here. */
export class Lab {
	readonly environments: Environments;
	readonly reservations: Reservations;
	readonly classes: Classes;
	readonly waitlist: Waitlist;
	readonly files: Files;
	readonly seats: SeatAccess;
	readonly ledger: SeatLedger;
	readonly preferences: Preferences;
	readonly skins: Skins;
	readonly timetable: Timetable;
	readonly notices: Notices;
	readonly oneClicks: OneClicks;

	constructor(private readonly core: LabCore) {
		const refusals = new RefusalLog(core);
		this.environments = new Environments(core);
		this.reservations = new Reservations(core, refusals);
		this.classes = new Classes(core);
		this.waitlist = new Waitlist(core);
		this.files = new Files(core);
		this.seats = new SeatAccess(core);
		this.ledger = new SeatLedger(core, refusals);
		this.preferences = new Preferences(core);
		this.timetable = new Timetable(core);
		this.notices = new Notices(core);
		this.oneClicks = new OneClicks(core);
		this.skins = new Skins(core);
	}

	/** The lab as this person manages it, for one request or command. */
	as(actor: Actor): Staff {
		return new Staff(this.core, actor);
	}

	/** Changes when what a user is shown of their reservations is out of date. */
	pulseOf(user: User): string {
		return pulseOf(this.core, user.id);
	}

	/** The user whom an invitation's link is for. Throws if it is not open. */
	invited(key: string): User {
		return invitedUser(this.core, key);
	}

	/** Spends an invitation, and gives its user the password with this hash. */
	acceptInvitation(key: string, hash: string): User {
		return acceptInvitation(this.core, key, hash);
	}
}
