import { eq } from "drizzle-orm";
import { byName } from "../../collections.js";
import { among } from "../../db/conditions.js";
import { type Computer, computers, reservations, type Snapshot, seats } from "../../db/schema/index.js";
import { CarrelError } from "../../errors/carrel-error.js";
import { counted } from "../../time/words.js";
import { inService } from "../booking/eligibility.js";
import { moveElsewhere } from "../booking/reseating.js";
import { futureReservations } from "../endings.js";
import { type Machine, rulebookOf } from "../rulebook.js";
import { failSeat } from "../seating/failures.js";
import { type AuditSubject, type Authority, found, insist } from "./authority.js";
import { ComputerMove } from "./computer-move.js";
import { checkNameFree, type Directory } from "./directory.js";
import { checkSameConsequences, checkUnchanged, snapshot } from "./snapshots.js";

type Columns = Omit<Computer, "id" | "ownerId" | "deletedAt" | "vacatedAt" | "recentFailures" | "problem">;

export type ComputerDetails = Columns & { owner: string };

export type NewComputer = Partial<ComputerDetails> & Pick<Columns, "name" | "hostId">;

/** What became of the future reservations on computers that were taken out of use. */
export interface Evacuation {
	moved: number;
	/** The ids of those for which no other computer was free. They stay booked, and are tried again at their start. */
	stranded: number[];
}

const subjectOf = ({ id, name }: Pick<Computer, "id" | "name">): AuditSubject => ({ type: "computer", id, name });

/** Adds and changes computers. */
export class Computers {
	readonly moving: ComputerMove;

	constructor(
		private readonly by: Authority,
		private readonly directory: Directory,
	) {
		this.moving = new ComputerMove(by, this);
	}

	get(id: number): Machine & ComputerDetails & { snapshot: Snapshot } {
		const [computer] = this.several([id]) as [Machine];
		const details = { ...computer, owner: this.directory.labelOfUser(computer.ownerId) };
		return { ...details, snapshot: this.#snapshotOf(details) };
	}

	/** Computers that this person may edit, by name. Throws if one is not. */
	several(ids: number[]): Machine[] {
		const machines = ids.map((id) => found(this.by.rules.computers.get(id)));
		insist(machines.every(this.by.edits("computer")));
		for (const { deletedAt, name } of machines)
			if (deletedAt !== null) throw new CarrelError("gone", `${name} has been deleted.`);
		return machines.sort(byName);
	}

	/** The hosts and schedules that a computer can be given. */
	choices(): Record<"hosts" | "schedules", { id: number; name: string }[]> {
		const { hosts, schedules } = this.by.rules;
		return {
			hosts: [...hosts.values()].filter(({ deletedAt }) => deletedAt === null),
			schedules: [...schedules.values()].sort(byName),
		};
	}

	add(newcomers: NewComputer[]): number[] {
		const { by } = this;
		return by.change(() => {
			insist(by.holds("computerAdmin"));
			const taken = new Set(this.#others(0).map((name) => name.toLowerCase()));
			return newcomers.map(({ owner = "", ...columns }) => {
				if (taken.has(columns.name.toLowerCase())) checkNameFree("computer", columns.name, taken);
				taken.add(columns.name.toLowerCase());
				this.#checkMayPointAt(columns.hostId);
				const ownerId = this.directory.ownerId(owner) ?? by.resourceOwnerId;
				const computer = by.db
					.insert(computers)
					.values({ ...this.#checked(columns), ownerId })
					.returning()
					.get();
				by.record("added", subjectOf(computer), { after: this.#snapshotOf({ ...computer, owner }) });
				return computer.id;
			});
		});
	}

	save(id: number, details: ComputerDetails, seen: Snapshot): Evacuation {
		return this.by.change(() => {
			checkUnchanged(seen, this.get(id).snapshot);
			checkNameFree("computer", details.name, this.#others(id));
			return this.change(new Map([[id, details]]));
		});
	}

	/** What `changeSeveral` compares, to notice that someone else has changed one of them meanwhile. */
	fingerprints(ids: number[]): Snapshot {
		const describe = (computer: Machine): string => {
			const { Name, Owner, "Connection notes": notes, ...rest } = this.#snapshotOf({ ...computer, owner: "" });
			return Object.values(rest).filter(Boolean).join(", ");
		};
		return Object.fromEntries(this.several(ids).map((computer) => [computer.name, describe(computer)]));
	}

	/** Makes the same changes to several computers. */
	changeSeveral(ids: number[], changes: Partial<Columns>, seen: Snapshot): Evacuation {
		return this.by.change(() => {
			checkUnchanged(seen, this.fingerprints(ids));
			return this.change(new Map(ids.map((id) => [id, changes])));
		});
	}

	/** Gives each computer its own changes, and then moves reservations off those that are out of use. */
	change(changesById: Map<number, Partial<ComputerDetails>>): Evacuation {
		const { by, directory } = this;
		return by.change(() => {
			for (const computer of this.several([...changesById.keys()])) {
				const { owner, ...changes } = changesById.get(computer.id) ?? {};
				const ownerId = owner === undefined ? computer.ownerId : directory.ownerId(owner);
				const stateReason =
					(changes.state ?? computer.state) === "available" ? "" : (changes.stateReason ?? computer.stateReason);
				const moves = this.#checkMayMove(computer, changes);
				const values = { ...this.#checked(changes), ownerId, stateReason, ...(moves && { problem: null }) };
				const changed = by.db.update(computers).set(values).where(eq(computers.id, computer.id)).returning().get();
				const label = (id: number | null): string => (owner === undefined ? "" : directory.labelOfUser(id));
				by.record("changed", subjectOf(computer), {
					before: this.#snapshotOf({ ...computer, owner: label(computer.ownerId) }),
					after: this.#snapshotOf({ ...changed, owner: label(ownerId) }),
				});
			}
			return this.#evacuate([...changesById.keys()]);
		});
	}

	/** What reloading or deleting computers would do to people, in sentences. */
	consequences(ids: number[], of: "reload" | "delete"): string[] {
		const machines = this.several(ids);
		const inUse = new Set(this.#seatsOn(ids).flatMap((seat) => (seat.reservationId ? seat.computerId : [])));
		const used = machines.filter(({ id }) => inUse.has(id));
		if (of === "reload") {
			const built = used.filter(({ host }) => host.backend !== "booking");
			return built.map(
				({ name }) =>
					`${name} is in use. Its user is cut off, loses all files but a home that is kept, and gets a clean machine.`,
			);
		}
		const future = this.#futureOn(ids).length;
		return [
			...used.map(({ name }) => `${name} is in use. That reservation runs to its end.`),
			...(future > 0
				? [`${counted(future, "future reservation")} will move to other computers, where one is free.`]
				: []),
		];
	}

	/** Rebuilds the seats on these computers, and forgets their failures. `seen` is what the person was told of. */
	reload(ids: number[], seen: string[]): void {
		const { by } = this;
		by.change(() => {
			checkSameConsequences(seen, this.consequences(ids, "reload"));
			const machines = this.several(ids);
			const built = machines.filter(({ host }) => host.backend !== "booking").map(({ id }) => id);
			const reload = { kind: "reload", detail: `By ${by.actor.login}.`, blamed: false } as const;
			for (const { name } of this.#seatsOn(built)) failSeat(by.core, name, reload);
			by.db.update(computers).set({ recentFailures: 0 }).where(among(computers.id, ids)).run();
			for (const computer of machines) by.record("reloaded", subjectOf(computer));
			const failed = machines.filter(({ state }) => state === "failed");
			this.change(new Map(failed.map(({ id }) => [id, { state: "available" }])));
		});
	}

	/** Their history stays, and their names become free. `seen` is what the person was told of. */
	delete(ids: number[], seen: string[]): Evacuation {
		const { by } = this;
		return by.change(() => {
			checkSameConsequences(seen, this.consequences(ids, "delete"));
			for (const computer of this.several(ids)) {
				by.record("deleted", subjectOf(computer), { before: this.#snapshotOf({ ...computer, owner: "" }) });
			}
			by.db.update(computers).set({ deletedAt: by.core.clock.now() }).where(among(computers.id, ids)).run();
			return this.#evacuate(ids);
		});
	}

	/** Says whether a computer is changing places. With a seat on it, it cannot: the seat would be left behind. */
	#checkMayMove(computer: Machine, changes: Partial<Columns>): boolean {
		const isFoundByName = computer.host.backend === "ssh" && computer.address === "";
		const fields = ["hostId", "address", ...(isFoundByName ? (["name"] as const) : [])] as const;
		const field = fields.find((one) => (changes[one] ?? computer[one]) !== computer[one]);
		if (!field) return false;
		this.#checkMayPointAt(changes.hostId ?? computer.hostId);
		const [seat] = this.#seatsOn([computer.id]);
		if (!seat) return true;
		const cure = seat.reservationId ? "is in use" : "has a seat that was started ahead. Put it in maintenance first";
		throw new CarrelError("still-needed", `It cannot move now: ${computer.name} ${cure}`, { field });
	}

	/** Carrel signs in to a lab computer with a key that its other hosts trust too. */
	#checkMayPointAt(hostId: number): void {
		const { isAdmin, rules } = this.by;
		insist(
			isAdmin || rules.hosts.get(hostId)?.backend !== "ssh",
			"Only an admin can add a lab computer, or change where one is.",
		);
	}

	#evacuate(ids: number[]): Evacuation {
		const rules = rulebookOf(this.by.db);
		const future = this.#futureOn(ids.filter((id) => !inService(rules.computers.get(id) as Machine)));
		const stranded = future.filter((reservation) => !moveElsewhere(this.by.core, reservation)).map(({ id }) => id);
		return { moved: future.length - stranded.length, stranded };
	}

	#futureOn(ids: number[]): (typeof reservations.$inferSelect)[] {
		return futureReservations(this.by.core, among(reservations.computerId, ids));
	}

	#seatsOn(ids: number[]): (typeof seats.$inferSelect)[] {
		return this.by.db.select().from(seats).where(among(seats.computerId, ids)).all();
	}

	#others(id: number): string[] {
		const all = [...this.by.rules.computers.values()];
		return all.filter((other) => other.id !== id && other.deletedAt === null).map((other) => other.name);
	}

	#checked<Values extends Partial<Columns>>(values: Values): Values {
		const { hosts, schedules } = this.by.rules;
		if (values.hostId !== undefined && found(hosts.get(values.hostId)).deletedAt !== null)
			throw new CarrelError("gone");
		if (typeof values.scheduleId === "number") found(schedules.get(values.scheduleId));
		return values;
	}

	#snapshotOf(computer: ComputerDetails): Snapshot {
		const { hosts, schedules } = this.by.rules;
		return snapshot({
			Name: computer.name,
			State: computer.state,
			Reason: computer.stateReason,
			Host: hosts.get(computer.hostId)?.name,
			Schedule: schedules.get(computer.scheduleId ?? 0)?.name,
			Platform: computer.platform,
			Cores: computer.cores,
			Memory: computer.memoryMb,
			Speed: computer.speedMhz,
			Network: computer.networkMbps,
			Address: computer.address,
			"Connection notes": computer.connectionNotes,
			Owner: computer.owner,
		});
	}
}
