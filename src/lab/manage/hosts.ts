import { randomInt } from "node:crypto";
import { eq, inArray } from "drizzle-orm";
import { byName } from "../../collections.js";
import { type Backend, computers, fetches, type Host, hosts, type Snapshot, seats } from "../../db/schema/index.js";
import { CarrelError } from "../../errors/carrel-error.js";
import type { TlsCredentials } from "../../machines/place.js";
import { counted } from "../../time/words.js";
import { endReservation, liveReservations } from "../endings.js";
import type { Machine } from "../rulebook.js";
import { atHost } from "../seating/places.js";
import { type AuditSubject, type Authority, found, insist } from "./authority.js";
import { checkNameFree } from "./directory.js";
import { checkedConnection, describeTls, type HostConnection } from "./host-connection.js";
import { checkSameConsequences, checkUnchanged, snapshot } from "./snapshots.js";

export type HostDetails = HostConnection & Pick<Host, "name" | "startsAtOnce" | "gapMinutes">;

/** A host with what is going on there. It holds no secret. */
export interface HostStatus extends Omit<Host, "tls"> {
	computers: Machine[];
	/** Whether a check that staff asked for has yet to answer. */
	testing: boolean;
	seats: Record<"used" | "spare" | "queued" | "stopping", number>;
}

export interface ManagedHost extends HostStatus {
	certificate: string;
	/** Every site has its two, and they cannot be deleted. */
	builtIn: boolean;
	fetches: (typeof fetches.$inferSelect)[];
	snapshot: Snapshot;
}

const newTestId = (): number => randomInt(2 ** 47);

const subjectOf = ({ id, name }: Pick<Host, "id" | "name">): AuditSubject => ({ type: "host", id, name });

/** Every host, by name. The caller decides who may see what of them. */
export function hostStatuses({ db, rules }: Authority): HostStatus[] {
	const all = db
		.select({ hostId: computers.hostId, phase: seats.phase, reservationId: seats.reservationId })
		.from(seats)
		.innerJoin(computers, eq(computers.id, seats.computerId))
		.all();
	const live = [...rules.hosts.values()].filter(({ deletedAt }) => deletedAt === null);
	return live.sort(byName).map(({ tls: _, ...host }) => {
		const tally = { used: 0, spare: 0, queued: 0, stopping: 0 };
		for (const { phase, reservationId } of all.filter(({ hostId }) => hostId === host.id)) {
			tally[phase === "queued" || phase === "stopping" ? phase : reservationId ? "used" : "spare"]++;
		}
		const own = rules.answer(`computers of host ${host.id}`, () =>
			[...rules.computers.values()].filter((one) => one.hostId === host.id && one.deletedAt === null).sort(byName),
		);
		const testing = host.testId !== null && (host.backend !== "ssh" || own.length > 0);
		return { ...host, computers: own, testing, seats: tally };
	});
}

/** Where seats are made. Only admins manage hosts, because Carrel controls a host entirely. */
export class Hosts {
	constructor(private readonly by: Authority) {}

	list(): HostStatus[] {
		insist(this.by.isAdmin);
		return hostStatuses(this.by);
	}

	get(id: number): ManagedHost {
		const host = found(this.list().find((one) => one.id === id));
		const tls = this.#tlsOf(id);
		return {
			...host,
			certificate: describeTls(tls),
			builtIn: host.backend === "sandbox" || host.backend === "booking",
			fetches: this.by.db.select().from(fetches).where(eq(fetches.hostId, id)).orderBy(fetches.source).all(),
			snapshot: snapshotOf({ ...host, tls }),
		};
	}

	/** Adds a host, and has it tested. */
	add(backend: Exclude<Backend, "sandbox" | "booking">, details: HostDetails): number {
		const { by } = this;
		return by.change(() => {
			const values = this.#checked({ id: 0, backend }, details, null);
			const host = by.db
				.insert(hosts)
				.values({ ...this.#columns(values), backend })
				.returning()
				.get();
			by.record("added", subjectOf(host), { after: snapshotOf(values) });
			return host.id;
		});
	}

	/** Changes a host, and has it tested. */
	save(id: number, details: HostDetails, seen: Snapshot): void {
		const { by } = this;
		by.change(() => {
			const host = this.get(id);
			checkUnchanged(seen, host.snapshot);
			const values = this.#checked(host, details, this.#tlsOf(id));
			by.db.update(hosts).set(this.#columns(values)).where(eq(hosts.id, id)).run();
			if (values.address !== host.address || values.storage !== host.storage) {
				by.db.delete(fetches).where(eq(fetches.hostId, id)).run();
			}
			by.record("changed", subjectOf(host), { before: host.snapshot, after: snapshotOf(values) });
		});
	}

	/** Has the reconciler check a host now. */
	test(id: number): void {
		const { by } = this;
		by.change(() => {
			this.get(id);
			by.db.update(hosts).set({ testId: newTestId() }).where(eq(hosts.id, id)).run();
		});
	}

	/** What deleting a host would leave behind, in sentences, and whether it can be deleted. */
	dependents(id: number): { consequences: string[]; deletable: boolean } {
		const { computers: own, seats: tally, builtIn } = this.get(id);
		if (builtIn) return { consequences: ["Every site has this host. You can delete its computers."], deletable: false };
		if (own.length > 0) {
			return {
				consequences: [`It has ${counted(own.length, "computer")}. Delete or move them first.`],
				deletable: false,
			};
		}
		const left = tally.used + tally.spare + tally.stopping;
		const abandoned = `It still has ${counted(left, "seat")}, which Carrel will no longer save or wipe. Their reservations end.`;
		return { consequences: left > 0 ? [abandoned] : [], deletable: true };
	}

	/** This is also how Carrel is told to stop waiting for a host that is gone for good. */
	delete(id: number, seen: string[]): void {
		const { by } = this;
		by.change(() => {
			const { consequences, deletable } = this.dependents(id);
			if (!deletable) throw new CarrelError("still-needed", consequences.join(" "));
			checkSameConsequences(seen, consequences);
			const host = this.get(id);
			const own = by.db.select({ id: computers.id }).from(computers).where(eq(computers.hostId, id));
			const seated = by.db.delete(seats).where(inArray(seats.computerId, own)).returning().all();
			for (const reservation of liveReservations(by.core, seated)) endReservation(by.core, reservation, "withdrawn");
			by.db.update(hosts).set({ deletedAt: by.core.clock.now(), tls: null }).where(eq(hosts.id, id)).run();
			by.record("deleted", subjectOf(host), { before: host.snapshot });
		});
	}

	#tlsOf(id: number): TlsCredentials | null {
		const { core, rules } = this.by;
		return atHost(core, found(rules.hosts.get(id)), rules).place.tls;
	}

	#checked(host: Pick<Host, "id" | "backend">, details: HostDetails, stored: TlsCredentials | null): Checked {
		const { name, startsAtOnce, gapMinutes } = details;
		const others = this.list().flatMap((other) => (other.id === host.id ? [] : other.name));
		checkNameFree("host", name, others);
		return { name, startsAtOnce, gapMinutes, ...checkedConnection(host.backend, details, stored) };
	}

	#columns({ tls, ...values }: Checked): Omit<typeof hosts.$inferInsert, "backend"> {
		const { sealer } = this.by.core;
		return { ...values, tls: tls && sealer.seal(JSON.stringify(tls)), testId: newTestId() };
	}
}

type Checked = Omit<HostDetails, keyof TlsCredentials> & { tls: TlsCredentials | null };

function snapshotOf(host: Checked): Snapshot {
	return snapshot({
		Name: host.name,
		Address: host.address,
		Account: host.account,
		"Storage pool": host.storage,
		"Client certificate": describeTls(host.tls),
		"Starts at once": host.startsAtOnce,
		"Minutes between reservations": host.gapMinutes,
	});
}
