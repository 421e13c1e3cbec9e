import type { Logger } from "pino";
import { authorizedKeyOf } from "./auth/public-keys.js";
import { Sealer } from "./auth/sealer.js";
import { Connections } from "./gateway/connections.js";
import { SshGateway } from "./gateway/ssh-gateway.js";
import type { MailLinks } from "./lab/notices/letters/draft.js";
import { type Backends, createBackends } from "./machines/backends.js";
import { Reconciler } from "./machines/reconciler/reconciler.js";
import { Mailer } from "./notify/mailer.js";
import { modes as blocks } from "./sections/blocks/modes.js";
import { modes as notifications } from "./sections/notifications/modes.js";
import { modes as signIn } from "./sections/sign-in/modes.js";
import type { Site } from "./site.js";
import { SECOND } from "./time/clock.js";
import { Continuations } from "./web/continuations.js";
import { addressOf, type EntryMode, type Query } from "./web/modes.js";
import { Mount } from "./web/mount.js";
import { RequestRates } from "./web/request-rates.js";
import type { Services } from "./web/services.js";

/** The parts of a running site, joined up but not yet listening. */
export interface Assembly {
	services: Services;
	reconciler: Reconciler;
	ssh: SshGateway;
}

/** The real back ends, as a site's settings have them. */
export function backendsOf({ label, folder, settings, secrets, lab }: Site): ReturnType<typeof createBackends> {
	const trusts = (address: string, key: string): boolean => lab.ledger.trusts(address, key);
	return createBackends({ label, folder, settings, ssh: { privateKey: secrets.ssh_client_key, trusts } });
}

/** What sends a site's mail. Its links come from the settings, and never from a request. */
export function mailerOf(site: Site, log: Logger): Mailer {
	const root = site.settings.server.public_url;
	const link = (mode: EntryMode, query?: Query): string => root + addressOf(mode, query);
	const links: MailLinks = {
		home: `${root}/`,
		choices: link(notifications.notifications),
		block: (id) => link(blocks.block, { id }),
		invitation: (key) => link(signIn.invitation, { key }),
		passwordReset: (key) => link(signIn.newPassword, { key }),
	};
	return new Mailer({ ...site, log, compose: (news) => site.lab.notices.mail.compose(news, links) });
}

/** Joins the parts of a site. */
export function assemble(site: Site, log: Logger, backends: Backends): Assembly {
	const { db, clock, settings, secrets, lab, auth, homes } = site;
	const saveEvery = settings.homes.save_every_seconds * SECOND;
	const reconciler = new Reconciler({ ledger: lab.ledger, backends, homes, clock, log, saveEvery });
	const connections = new Connections(lab, backends, ({ name, reservationId }) => {
		try {
			lab.seats.leave(reservationId);
			reconciler.saveHomes([name]);
		} catch (err) {
			log.error({ err }, "The end of a connection could not be recorded");
		}
	});
	const ssh = new SshGateway(secrets.ssh_host_key, lab, connections, log, { ...settings.server });
	return {
		ssh,
		reconciler,
		services: {
			db,
			clock,
			settings,
			mount: new Mount(settings.server),
			rates: new RequestRates(clock, settings.server),
			log,
			lab,
			auth,
			continuations: new Continuations(db, clock, new Sealer(secrets.key, "continuations")),
			sealer: new Sealer(secrets.key, "browser"),
			publicKey: authorizedKeyOf(secrets.ssh_client_key, "carrel"),
			saveHomes: (seats) => reconciler.saveHomes(seats),
			gateway: { connections, fingerprint: ssh.fingerprint, sshPort: settings.server.ssh_port },
		},
	};
}
