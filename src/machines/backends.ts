import type { Backend, Host } from "../db/schema/index.js";
import { bookingOnly } from "./booking-only.js";
import type { Provisioner } from "./provisioner.js";
import { Sandbox, type SandboxOptions } from "./sandbox/sandbox.js";

/** Gives the provisioner that makes a host's seats. */
export type Backends = (host: Host) => Provisioner;

/** The back ends of one site. */
export function createBackends(sandbox: SandboxOptions): Backends {
	const provisioners: Record<Backend, Provisioner> = { sandbox: new Sandbox(sandbox), booking: bookingOnly };
	return (host) => provisioners[host.backend];
}
