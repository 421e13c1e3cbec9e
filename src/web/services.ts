import type { Logger } from "pino";
import type { Auth } from "../auth/auth.js";
import type { Sealer } from "../auth/sealer.js";
import type { Settings } from "../config/settings.js";
import type { Db } from "../db/connection.js";
import type { Connections } from "../gateway/connections.js";
import type { Lab } from "../lab/lab.js";
import type { Clock } from "../time/clock.js";
import type { Continuations } from "./continuations.js";
import type { Mount } from "./mount.js";
import type { RequestRates } from "./request-rates.js";

/** What the site is served from. Handlers get all of it but the database and the continuation store. */
export interface Services {
	db: Db;
	continuations: Continuations;
	rates: RequestRates;
	settings: Settings;
	mount: Mount;
	clock: Clock;
	log: Logger;
	lab: Lab;
	auth: Auth;
	/** Seals small things that the browser carries from one request to the next. */
	sealer: Sealer;
	/** Has the homes in these seats saved, without waiting for that. */
	saveHomes(seats: string[]): void;
	/** The public half of the key with which Carrel signs in to hosts, as a line for authorized_keys. */
	publicKey: string;
	gateway: { connections: Connections; sshPort: number; fingerprint: string };
}
