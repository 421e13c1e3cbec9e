import { and, desc, eq, isNotNull } from "drizzle-orm";
import { matching } from "../../collections.js";
import { among } from "../../db/conditions.js";
import {
	type AuditEntry,
	audit,
	type Computer,
	reservations,
	seatFailures,
	seats,
	users,
} from "../../db/schema/index.js";
import type { Instant } from "../../time/clock.js";
import { type ListQuery, mapPage, type Paged, pageOf, sortedIn } from "../paging.js";
import type { Machine } from "../rulebook.js";
import { type Authority, found, insist } from "./authority.js";
import { userLabel } from "./directory.js";

const HISTORY_LENGTH = 20;

export type ComputerQuery = ListQuery & { state?: Computer["state"] | undefined };

/** Something that happened to a computer. */
export type ComputerEvent = { at: Instant } & (
	| { change: AuditEntry }
	| { failure: typeof seatFailures.$inferSelect }
	| { use: { user: string; start: Instant; ending: string | null } }
);

const columns = {
	name: (computer: Machine) => computer.name,
	state: (computer: Machine) => `${computer.state} ${computer.name}`,
	host: (computer: Machine) => `${computer.host.name} ${computer.name}`,
	memory: (computer: Machine) => computer.memoryMb,
};

/** Lists computers, and tells what has happened to them. */
export class Inventory {
	constructor(private readonly by: Authority) {}

	/** All that match, among those that this person may edit. A search also looks at hosts, schedules and groups. */
	all({ q = "", sort, state }: ComputerQuery): Machine[] {
		const { rules } = this.by;
		const [editable, matches] = [this.by.edits("computer"), matching(q)];
		const texts = rules.answer("what computers are found by", () => {
			const groups = rules.groupsByResource("computer");
			const text = ({ id, name, host, schedule }: Machine): string =>
				[
					name,
					host.name,
					schedule?.name,
					...(groups.get(id) ?? []).map((group) => rules.resourceGroups.get(group)?.name),
				]
					.join(" ")
					.toLowerCase();
			return new Map([...rules.computers.values()].map((computer) => [computer.id, text(computer)]));
		});
		return sortedIn(rules, { name: "computers", items: rules.computers.values(), columns }, sort).filter(
			(computer) =>
				computer.deletedAt === null &&
				(!state || computer.state === state) &&
				editable(computer) &&
				(q === "" || matches(texts.get(computer.id) ?? "")),
		);
	}

	list(query: ComputerQuery): Paged<Machine & { usedBy: string | undefined }> {
		const page = pageOf(this.all(query), query.page);
		const seated = this.by.db
			.select({ id: seats.computerId, user: userLabel })
			.from(seats)
			.innerJoin(reservations, eq(reservations.id, seats.reservationId))
			.innerJoin(users, eq(users.id, reservations.userId))
			.where(
				among(
					seats.computerId,
					page.items.map(({ id }) => id),
				),
			)
			.all();
		return mapPage(page, (computer) => ({ ...computer, usedBy: seated.find(({ id }) => id === computer.id)?.user }));
	}

	/** Its latest changes, failures and reservations, the newest first. */
	history(id: number): ComputerEvent[] {
		const { db, rules } = this.by;
		insist(this.by.edits("computer")(found(rules.computers.get(id))));
		const changes = db
			.select()
			.from(audit)
			.where(and(eq(audit.subjectId, id), eq(audit.subjectType, "computer")))
			.orderBy(desc(audit.at), desc(audit.id));
		const failures = db
			.select()
			.from(seatFailures)
			.where(eq(seatFailures.computerId, id))
			.orderBy(desc(seatFailures.id));
		const uses = db
			.select({ at: reservations.endedAt, user: userLabel, start: reservations.start, ending: reservations.ending })
			.from(reservations)
			.innerJoin(users, eq(users.id, reservations.userId))
			.where(and(eq(reservations.computerId, id), isNotNull(reservations.endedAt), isNotNull(reservations.readyAt)))
			.orderBy(desc(reservations.endedAt));
		const events: ComputerEvent[] = [
			...changes
				.limit(HISTORY_LENGTH)
				.all()
				.map((change) => ({ at: change.at, change })),
			...failures
				.limit(HISTORY_LENGTH)
				.all()
				.map((failure) => ({ at: failure.at, failure })),
			...uses
				.limit(HISTORY_LENGTH)
				.all()
				.map(({ at, ...use }) => ({ at: at as Instant, use })),
		];
		return events.sort((a, b) => b.at - a.at).slice(0, HISTORY_LENGTH);
	}
}
