import { and, eq, inArray, isNull, or, type SQL, type SQLWrapper, sql } from "drizzle-orm";
import * as tables from "../../db/schema/index.js";
import { counted } from "../../time/words.js";
import { liveBlocks } from "../blocks/block-times.js";
import { cancelBlock } from "../blocks/cancellation.js";
import { endReservation } from "../endings.js";
import type { Authority } from "../manage/authority.js";
import { USER_TABLES } from "./export.js";

const liveOf = ({ db }: Authority, { id }: tables.User): tables.Reservation[] => {
	const { userId, endedAt, leadId } = tables.reservations;
	return db
		.select()
		.from(tables.reservations)
		.where(and(eq(userId, id), isNull(endedAt), isNull(leadId)))
		.all();
};

const blocksOf = (by: Authority, { id }: tables.User): tables.Block[] =>
	liveBlocks(by.core, eq(tables.blocks.ownerId, id));

/** What erasing a user would do, in sentences. */
export function consequencesOfErasing(by: Authority, user: tables.User): string[] {
	const live = liveOf(by, user).length;
	const owned = [...by.rules.userGroups.values()].filter(({ ownerId }) => ownerId === user.id);
	return [
		"Their account, rights, keys and kept files are deleted. This cannot be undone.",
		"Their past reservations and the audit stay, without their name.",
		...(live > 0 ? [`${counted(live, "reservation")} will end.`] : []),
		...blocksOf(by, user).map(({ name }) => `The block ${name} will be cancelled.`),
		...owned.map(({ name }) => `The group ${name} will have no owner.`),
	];
}

/** Removes all that names a user, within a change. The caller has checked the right to. */
export function eraseUser(by: Authority, user: tables.User): void {
	const { db, core } = by;
	const { id } = user;
	const login = `erased-${id}`;
	for (const block of blocksOf(by, user)) cancelBlock(by, block);
	for (const reservation of liveOf(by, user)) endReservation(core, reservation, "withdrawn");

	const history: unknown[] = [tables.reservations, tables.refusals];
	for (const [, table] of USER_TABLES) if (!history.includes(table)) db.delete(table).where(eq(table.userId, id)).run();
	for (const table of [tables.userGroups, tables.images, tables.computers, tables.schedules]) {
		db.update(table).set({ ownerId: null }).where(eq(table.ownerId, id)).run();
	}
	db.update(tables.reservations).set({ name: "" }).where(eq(tables.reservations.userId, id)).run();
	const theirs = db
		.select({ id: tables.reservations.id })
		.from(tables.reservations)
		.where(eq(tables.reservations.userId, id));
	db.update(tables.seatFailures).set({ detail: "" }).where(inArray(tables.seatFailures.reservationId, theirs)).run();
	db.update(tables.blocks).set({ note: "", reason: "" }).where(eq(tables.blocks.ownerId, id)).run();
	const blank = { firstName: "", lastName: "", email: "", timeZone: null, adminLevel: "none" } as const;
	db.update(tables.users)
		.set({ ...blank, login, disabled: true, erasedAt: core.clock.now() })
		.where(eq(tables.users.id, id))
		.run();

	// The search index keeps a deleted word until its parts are merged.
	db.run(sql`insert into user_search (user_search) values ('optimize')`);

	by.record("erased", { type: "user", id, name: login });
	strikeFromAudit(by, user, login);
}

/** The audit copies names, also into the lists of a group's members. */
function strikeFromAudit({ db }: Authority, { id, login }: tables.User, instead: string): void {
	const { audit } = tables;
	db.update(audit).set({ actor: instead }).where(eq(audit.actorId, id)).run();
	const isAboutThem = and(eq(audit.subjectType, "user"), eq(audit.subjectId, id));
	db.update(audit).set({ subject: instead, before: {}, after: {} }).where(isAboutThem).run();

	const blocks = db.select({ id: tables.blocks.id }).from(tables.blocks).where(eq(tables.blocks.ownerId, id));
	const withoutWords = (column: SQLWrapper): SQL => sql`json_remove(${column}, '$.Note', '$.Reason')`;
	db.update(audit)
		.set({ before: withoutWords(audit.before), after: withoutWords(audit.after) })
		.where(and(eq(audit.subjectType, "block"), inArray(audit.subjectId, blocks)))
		.run();

	const asWord = new RegExp(`(?<=^|[ ,])${login.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&")}(@[^,]*)?(?=$|[ ,])`, "gu");
	const struck = (state: tables.Snapshot): tables.Snapshot =>
		Object.fromEntries(Object.entries(state).map((pair) => pair.map((text) => text.replace(asWord, instead))));
	const mentions = or(...[audit.subject, audit.before, audit.after].map((column) => sql`instr(${column}, ${login})`));
	for (const entry of db.select().from(audit).where(and(mentions, sql`subject_type <> 'user'`)).all()) {
		const changes = {
			subject: entry.subject.replace(asWord, instead),
			before: struck(entry.before),
			after: struck(entry.after),
		};
		db.update(audit).set(changes).where(eq(audit.id, entry.id)).run();
	}
}
