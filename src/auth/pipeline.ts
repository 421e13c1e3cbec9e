import { and, eq, getTableColumns } from "drizzle-orm";
import { type Db, write } from "../db/connection.js";
import { audit, identities, type User, users } from "../db/schema/index.js";
import { CarrelError } from "../errors/carrel-error.js";
import type { Clock } from "../time/clock.js";
import { isEmail, newLogin } from "./credentials.js";
import { mayUse, type RuledGroup, ruledGroups } from "./group-rules.js";
import { type Joining, resolveGroups, syncMemberships } from "./memberships.js";
import { type Claims, MethodError } from "./methods/method.js";
import type { ConfiguredMethod } from "./methods/methods.js";
import { absorb, placeholdersFor } from "./placeholders.js";
import { shutOut } from "./shut-out.js";
import type { Client, SignIns } from "./sign-ins.js";

/** What the pipeline makes of a method's claims. */
export interface Reading {
	login: string;
	/** What the method knows of them. It replaces what was stored. */
	profile: Partial<Pick<User, "firstName" | "lastName" | "email">>;
	/** Their address, if the method vouches for it. */
	vouched: string | undefined;
	allowed: boolean;
	groups: RuledGroup[];
}

const tidy = (text: string | undefined): string | undefined =>
	text
		?.replace(/[\s\p{Cc}]+/gu, " ")
		.trim()
		.normalize("NFC")
		.slice(0, 254) || undefined;

function read(method: ConfiguredMethod, claims: Claims): Reading {
	const login = newLogin.safeParse(claims.login);
	if (!login.success || claims.subject === "") {
		const reason = login.error?.issues[0]?.message ?? "It came with no subject";
		throw new MethodError("answer-refused", `“${claims.login.slice(0, 100)}” cannot be a login. ${reason}.`);
	}
	const address = tidy(claims.email)?.toLowerCase() ?? "";
	const email = isEmail(address) ? address : undefined;
	const given = { firstName: tidy(claims.firstName), lastName: tidy(claims.lastName), email };
	const vouched = (method.trust_email ?? claims.emailVerified) ? email : undefined;
	const allowed = mayUse(method, claims.groups);
	const profile = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
	return { login: login.data, profile, vouched, allowed, groups: allowed ? ruledGroups(method, claims.groups) : [] };
}

/** The steps that follow every sign-in method. */
export class Pipeline {
	constructor(
		private readonly db: Db,
		private readonly clock: Clock,
		private readonly signIns: SignIns,
		private readonly localAffiliationId: number,
	) {}

	/** What a sign-in with these claims would come to. It changes nothing. */
	preview(method: ConfiguredMethod, claims: Claims): Omit<Reading, "groups"> & { groups: Joining[] } {
		const reading = read(method, claims);
		return { ...reading, groups: resolveGroups(this.db, reading.groups) };
	}

	/**
	 * Finds or makes the user, and brings their profile and their groups up to date. Call it outside a transaction:
	 * someone who may no longer use the method is refused, and also loses what they had through it.
	 */
	identify(method: ConfiguredMethod, claims: Claims): User {
		const { db } = this;
		const reading = read(method, claims);
		const user = write(db, () => {
			const linked = this.#linked(method, claims.subject);
			if (!reading.allowed) {
				if (linked) syncMemberships(db, linked.id, method, []);
				if (linked) shutOut(db, linked.id);
				return undefined;
			}
			const found = this.#update(linked ?? this.#link(method, claims.subject, reading.login), method, reading);
			syncMemberships(db, found.id, method, reading.groups);
			return found;
		});
		if (!user) throw new CarrelError("not-in-group");
		return user;
	}

	/** Starts a sign-in for someone who has shown who they are. */
	admit(user: User, client: Client): { id: string; token: string } {
		return write(this.db, () => this.signIns.start(this.receive(user), client));
	}

	/** Lets in someone who has shown who they are, with no sign-in, and gives their account as it is now. */
	receive({ id }: Pick<User, "id">): User {
		const { db, clock } = this;
		const user = db.select().from(users).where(eq(users.id, id)).get();
		if (user?.disabled !== false) throw new CarrelError("account-disabled");
		if (user.firstUsedAt !== null) return user;
		return db.update(users).set({ firstUsedAt: clock.now() }).where(eq(users.id, id)).returning().get();
	}

	#linked({ id, affiliationId }: ConfiguredMethod, subject: string): User | undefined {
		return this.db
			.select(getTableColumns(users))
			.from(identities)
			.innerJoin(users, and(eq(users.id, identities.userId), eq(users.affiliationId, affiliationId)))
			.where(and(eq(identities.methodId, id), eq(identities.subject, subject)))
			.get();
	}

	#withLogin(affiliationId: number, login: string): User | undefined {
		return this.db
			.select()
			.from(users)
			.where(and(eq(users.affiliationId, affiliationId), eq(users.login, login)))
			.get();
	}

	/** Ties an identity that is new to the account with its login. A login that has passed to someone else opens nothing. */
	#link({ id: methodId, affiliationId }: ConfiguredMethod, subject: string, login: string): User {
		const { db, clock } = this;
		const user =
			this.#withLogin(affiliationId, login) ??
			db.insert(users).values({ affiliationId, login, createdAt: clock.now() }).returning().get();
		const earlier = and(eq(identities.methodId, methodId), eq(identities.userId, user.id));
		if (db.select().from(identities).where(earlier).get()) throw new CarrelError("identity-changed");
		// The identity is tied to another account if the method's affiliation has been changed.
		db.insert(identities)
			.values({ methodId, subject, userId: user.id })
			.onConflictDoUpdate({ target: [identities.methodId, identities.subject], set: { userId: user.id } })
			.run();
		return user;
	}

	#update(user: User, method: ConfiguredMethod, { login, profile, vouched }: Reading): User {
		const { db, clock } = this;
		const waiting = vouched ? placeholdersFor(db, vouched, [method.affiliationId, this.localAffiliationId]) : [];
		const others = waiting.filter(({ id }) => id !== user.id);
		// Disabling an account ahead of time keeps its owner out, whatever they are called when they come.
		if (user.firstUsedAt === null && others.some(({ disabled }) => disabled)) throw new CarrelError("account-disabled");
		for (const placeholder of others.filter(({ disabled }) => !disabled)) {
			absorb(db, user, placeholder);
			const who = { at: clock.now(), actorId: user.id, actor: login, action: "took over the unused account of" };
			const whom = { subjectType: "user", subjectId: user.id, subject: placeholder.login } as const;
			db.insert(audit)
				.values({ ...who, ...whom, before: {}, after: { Address: vouched ?? "" } })
				.run();
		}
		// A new login that another account still has waits until an admin has sorted that out.
		const isFree = this.#withLogin(method.affiliationId, login) === undefined;
		// Rosters find people by address, so one that nobody vouches for is not kept.
		const { firstName, lastName } = user.firstName || user.lastName ? user : (others[0] ?? user);
		const changes = {
			firstName,
			lastName,
			...profile,
			email: vouched ?? user.email,
			login: isFree ? login : user.login,
		};
		return db.update(users).set(changes).where(eq(users.id, user.id)).returning().get();
	}
}
