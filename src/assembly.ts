import type { Logger } from "pino";
import { Sealer } from "./auth/sealer.js";
import { Connections } from "./gateway/connections.js";
import { SshGateway } from "./gateway/ssh-gateway.js";
import { type Backends, createBackends } from "./machines/backends.js";
import { Reconciler } from "./machines/reconciler.js";
import type { Site } from "./site.js";
import { Continuations } from "./web/continuations.js";
import type { Services } from "./web/services.js";

/** The parts of a running site, joined up but not yet listening. */
export interface Assembly {
	services: Services;
	reconciler: Reconciler;
	ssh: SshGateway;
}

/** The real back ends, as a site's settings have them. */
export function backendsOf({ label, folder, settings: { sandbox } }: Site): Backends {
	const limits = { processes: sandbox.processes, diskMb: sandbox.disk_mb, firstUid: sandbox.first_uid };
	return createBackends({ label, dataFolder: folder, ...limits });
}

/** Joins the parts of a site. */
export function assemble(site: Site, log: Logger, backends: Backends = backendsOf(site)): Assembly {
	const { db, clock, settings, secrets, lab, auth } = site;
	const connections = new Connections(lab, backends);
	const ssh = new SshGateway(secrets.ssh_host_key, lab, connections, log);
	return {
		ssh,
		reconciler: new Reconciler({ ledger: lab.ledger, backends, clock, log }),
		services: {
			db,
			clock,
			settings,
			log,
			lab,
			auth,
			continuations: new Continuations(db, clock, new Sealer(secrets.key, "continuations")),
			sealer: new Sealer(secrets.key, "browser"),
			gateway: { connections, fingerprint: ssh.fingerprint, sshPort: settings.server.ssh_port },
		},
	};
}
