import { randomBytes } from "node:crypto";
import { and, eq, gt } from "drizzle-orm";
import { among } from "../../db/conditions.js";
import { invitations, localPasswords, type User, users } from "../../db/schema/index.js";
import { CarrelError } from "../../errors/carrel-error.js";
import { tell } from "../../notify/outbox.js";
import { type Instant, WEEK } from "../../time/clock.js";
import type { LabCore } from "../core.js";
import { Authority, found, insist } from "./authority.js";
import { type Users, userSubject } from "./users.js";

export interface Invitation {
	user: User;
	/** The secret part of the link. */
	key: string;
	expiresAt: Instant;
}

/** One-time links with which local users choose their passwords. */
export class Invitations {
	constructor(
		private readonly by: Authority,
		private readonly users: Users,
	) {}

	/** Gives a user a new link, by mail too, in place of any earlier link and of their password. Returns the invitation's id. */
	invite(userId: number): string {
		const { db, core } = this.by;
		return this.by.change(() => {
			this.users.removePassword(userId);
			const user = found(db.select().from(users).where(eq(users.id, userId)).get());
			insist(user.affiliationId === core.localAffiliationId, "This user's password is not kept here.");
			insist(!user.disabled, "Enable this user first.");
			const values = { id: randomBytes(12).toString("base64url"), expiresAt: core.clock.now() + WEEK };
			db.insert(invitations)
				.values({ ...values, userId })
				.onConflictDoUpdate({ target: invitations.userId, set: values })
				.run();
			this.by.record("invited", userSubject(user));
			tell(core, [userId], { kind: "invitation", invitationId: values.id });
			return values.id;
		});
	}

	/** Invites each member of a group who has no password. Links that are still open stay as they are. */
	inviteGroup(groupId: number): string[] {
		const { db, core } = this.by;
		return this.by.change(() => {
			insist(this.by.permits("manageUsers"));
			const waiting = this.users.awaitingPassword(groupId).map((user) => user.id);
			const stillOpen = and(among(invitations.userId, waiting), gt(invitations.expiresAt, core.clock.now()));
			const open = new Map(
				db
					.select()
					.from(invitations)
					.where(stillOpen)
					.all()
					.map(({ userId, id }) => [userId, id]),
			);
			return waiting.map((userId) => open.get(userId) ?? this.invite(userId));
		});
	}

	/** Those of these invitations that are still open. */
	open(ids: string[]): Invitation[] {
		return openAmong(this.by.core, ids).filter(({ user }) => this.users.mayEdit(user));
	}
}

function openAmong({ db, clock, sealer }: LabCore, ids: string[]): Invitation[] {
	return db
		.select({ user: users, id: invitations.id, expiresAt: invitations.expiresAt })
		.from(invitations)
		.innerJoin(users, eq(users.id, invitations.userId))
		.where(and(among(invitations.id, ids), gt(invitations.expiresAt, clock.now())))
		.orderBy(users.login)
		.all()
		.map(({ id, ...invitation }) => ({ ...invitation, key: sealer.seal(`invitation ${id}`) }));
}

/** An invitation, if it is still open. */
export function openInvitationOf(core: LabCore, id: string): Invitation | undefined {
	return openAmong(core, [id])[0];
}

/** The user whom a link invites. Throws if it is not open. */
export function invitedUser(core: LabCore, key: string): User {
	const invitation = openInvitationOf(core, /^invitation (.*)/.exec(core.sealer.open(key) ?? "")?.[1] ?? "");
	if (!invitation) throw new CarrelError("invitation-closed");
	return invitation.user;
}

/** Spends a link, and gives its user this password. */
export function acceptInvitation(core: LabCore, key: string, hash: string): User {
	const user = invitedUser(core, key);
	const by = new Authority(core, user);
	return by.change(() => {
		core.db.delete(invitations).where(eq(invitations.userId, user.id)).run();
		core.db.insert(localPasswords).values({ userId: user.id, hash }).run();
		by.record("chose a password for", userSubject(user));
		return user;
	});
}
