import { and, eq, or, type SQL, sql } from "drizzle-orm";
import { normaliseLogin } from "../../auth/credentials.js";
import { byName, inOrder, matching } from "../../collections.js";
import { LOCAL } from "../../config/auth/common.js";
import { anyCase, holdsWords, userMatches } from "../../db/conditions.js";
import {
	affiliations,
	type ResourceGroup,
	type ResourceType,
	type User,
	type UserGroup,
	userGroups,
	users,
} from "../../db/schema/index.js";
import { CarrelError } from "../../errors/carrel-error.js";
import { TO_BOOK } from "../privileges/rights.js";
import type { Resource } from "../rulebook.js";
import type { Authority } from "./authority.js";

export const KINDS = [
	"user",
	"user group",
	"node",
	"image",
	"computer",
	"schedule",
	"resource group",
	"image group",
	"computer group",
] as const;

/** What can be picked by typing its name. */
export type Kind = (typeof KINDS)[number];

const MOST_SUGGESTED = 12;

/** A search among all users stops at this many. One letter can match everyone, and they would all have to be sorted. */
export const MOST_FOUND = 500;

interface Named {
	id: number;
	/** The label comes first, and is unique. */
	names: string[];
}

/** How a user is named in forms and in the audit. The affiliation is added only where it is not the local one. */
export const userLabel: SQL<string> = sql`"users"."login" || coalesce((
	select '@' || name from affiliations
	where id = "users"."affiliation_id" and id <> (select local_affiliation_id from site)), '')`;

/** How a user group is named in forms. The affiliation is added only where another group has the same name. */
const userGroupLabel: SQL<string> = sql`"user_groups"."name" || coalesce((
	select '@' || name from affiliations
	where id = coalesce("user_groups"."affiliation_id", (select local_affiliation_id from site)) and exists (
		select 1 from user_groups twin where twin.name = "user_groups"."name" collate nocase and twin.id <> "user_groups"."id")), '')`;

/** How a resource is named on pages. */
export function resourceLabel({ prettyname, name }: Resource): string {
	return prettyname ?? name;
}

/** Turns names that people type into what they name, and suggests names. An empty name is nothing. */
export class Directory {
	constructor(private readonly by: Authority) {}

	/** By login, by `login@Affiliation`, or by an address that only one user has. */
	user(typed: string, field?: string): User {
		const { db, core } = this.by;
		const login = normaliseLogin(typed);
		const [, bare = "", affiliation = ""] = /^(.*)@(.*)$/.exec(login) ?? [];
		const named = db
			.select({ id: affiliations.id })
			.from(affiliations)
			.where(eq(anyCase(affiliations.name), affiliation));
		const ways = [
			and(eq(users.login, login), eq(users.affiliationId, core.localAffiliationId)),
			or(eq(users.login, login), and(eq(users.login, bare), eq(users.affiliationId, named))),
			bare === "" ? sql`false` : eq(users.email, login),
		];
		for (const way of ways) {
			const matches = db.select().from(users).where(way).limit(2).all();
			if (matches.length > 0) return this.#only(matches, "user", typed, field);
		}
		return this.#only([], "user", typed, field);
	}

	/** By name or, as groups from VCL can share one, by `name@Affiliation`. */
	userGroup(typed: string, field?: string): UserGroup {
		const [, bare = "", affiliation = ""] = /^(.*)@(.*)$/.exec(typed) ?? [];
		const plain = this.userGroupsCalled(typed);
		const isThere = (group: UserGroup): boolean =>
			this.affiliationOf(group).toLowerCase() === affiliation.toLowerCase();
		const matches = plain.length > 0 || bare === "" ? plain : this.userGroupsCalled(bare).filter(isThere);
		return this.#only(matches, "user group", typed, field);
	}

	/** The user groups of this name, in any affiliation. */
	userGroupsCalled(typed: string): UserGroup[] {
		const words = typed.split(/\s+/).slice(0, 20).join(" ");
		const similar = this.by.db.select().from(userGroups).where(holdsWords(userGroups.name, words)).all();
		return similar.filter(({ name }) => name.toLowerCase() === typed.toLowerCase());
	}

	/** The name of a user group's affiliation. One that has none counts as local. */
	affiliationOf({ affiliationId }: UserGroup): string {
		const which = eq(affiliations.id, affiliationId ?? this.by.core.localAffiliationId);
		return this.by.db.select().from(affiliations).where(which).get()?.name ?? "";
	}

	/** The one that new people most likely belong to comes first: that of the first sign-in method, or the local one. */
	affiliations(): { id: number; name: string; isLocal: boolean }[] {
		const { db, core } = this.by;
		const usual = (core.settings.auth[0]?.affiliation ?? LOCAL.affiliation).toLowerCase();
		const isUsual = ({ name }: { name: string }): number => Number(name.toLowerCase() === usual);
		const all = db.select().from(affiliations).all().sort(byName);
		return all
			.sort((a, b) => isUsual(b) - isUsual(a))
			.map(({ id, name }) => ({ id, name, isLocal: id === core.localAffiliationId }));
	}

	affiliationCalled(typed: string): { id: number; name: string } | undefined {
		const all = this.by.db.select().from(affiliations).all();
		return all.find(({ name }) => name.toLowerCase() === typed.toLowerCase());
	}

	/** By its name or, with none given, the usual one. */
	affiliation(typed: string | undefined): { id: number; name: string } {
		const all = this.affiliations();
		const match = all.find(({ name }) => name.toLowerCase() === (typed ?? name).trim().toLowerCase());
		if (match) return match;
		const known = all.map(({ name }) => name).join(", ");
		throw new CarrelError("invalid-input", `There is no affiliation called ${typed}. This site has: ${known}.`);
	}

	/** The id of something in the rulebook that this person can see. */
	idOf(kind: Exclude<Kind, "user" | "user group">, typed: string, field?: string): number {
		const wanted = typed.toLowerCase();
		const all = [...this.#visible(kind)];
		const exact = all.filter(({ names }) => names[0]?.toLowerCase() === wanted);
		const loose = all.filter(({ names }) => names.some((name) => name.toLowerCase() === wanted));
		return this.#only(exact.length > 0 ? exact : loose, kind, typed, field).id;
	}

	/** The id for an optional owner field. */
	ownerId(typed: string, field = "owner"): number | null {
		return typed === "" ? null : this.user(typed, field).id;
	}

	labelOfUser(id: number | null): string {
		if (id === null) return "";
		return this.by.db.select({ label: userLabel }).from(users).where(eq(users.id, id)).get()?.label ?? "";
	}

	labelOfUserGroup(id: number | null): string {
		if (id === null) return "";
		return (
			this.by.db.select({ label: userGroupLabel }).from(userGroups).where(eq(userGroups.id, id)).get()?.label ?? ""
		);
	}

	/** Its path, as "Lab / Physics / Optics". */
	labelOfNode(id: number | null): string {
		return this.by.rules
			.pathTo(id)
			.map((node) => node.name)
			.join(" / ");
	}

	/** The first few names that hold what was typed. */
	suggest(kind: Kind, typed = ""): string[] {
		const { db } = this.by;
		if (kind === "user" || kind === "user group") {
			const query =
				kind === "user"
					? db
							.select({ name: userLabel })
							.from(users)
							.where(userMatches(users.id, typed, MOST_FOUND))
							.orderBy(users.login)
					: db
							.select({ name: userGroupLabel })
							.from(userGroups)
							.where(holdsWords(userGroups.name, typed))
							.orderBy(anyCase(userGroups.name));
			return query
				.limit(MOST_SUGGESTED)
				.all()
				.map(({ name }) => name);
		}
		const matches = matching(typed);
		const labels: string[] = [];
		for (const { names } of this.#visible(kind)) {
			if (matches(names.join(" ")) && labels.push(names[0] as string) === MOST_SUGGESTED) break;
		}
		return labels;
	}

	/** A test for whether this person has any business with a resource group. */
	seesResourceGroup(): (group: ResourceGroup) => boolean {
		const { by } = this;
		if (by.isAdmin) return () => true;
		const [members, mapping] = [by.manages("manageGroup"), by.manages("manageMapping")];
		const bookable = by.rights.reachedGroups(TO_BOOK);
		return (group) => bookable.has(group.id) || members(group) || mapping(group);
	}

	*#visible(kind: Exclude<Kind, "user" | "user group">): Generator<Named> {
		const { by } = this;
		const { rules } = by;
		const sorted = (compute: () => Named[]): Named[] =>
			rules.answer(`names of each ${kind}`, () =>
				compute().sort((a, b) => inOrder(a.names[0] ?? "", b.names[0] ?? "")),
			);

		if (kind === "node") {
			const nodes = (): Named[] =>
				[...rules.nodes.values()].map(({ id, name }) => ({ id, names: [this.labelOfNode(id), name] }));
			for (const node of sorted(nodes)) if (by.holds("nodeAdmin", node.id)) yield node;
		} else if (kind === "image" || kind === "computer" || kind === "schedule") {
			const resources = rules.resources(kind);
			const live = (): Named[] =>
				[...resources.values()]
					.filter((resource) => !resource.deletedAt)
					.map((resource) => ({ id: resource.id, names: [resourceLabel(resource), resource.name] }));
			const explains = kind === "image" && by.permits("lookUpUsers", "manageUsers");
			const tests = [() => explains, by.edits(kind), by.rights.reaches(kind, TO_BOOK)];
			for (const named of sorted(live))
				if (tests.some((test) => test(resources.get(named.id) as Resource))) yield named;
		} else {
			const type = kind.replace(" group", "") as ResourceType | "resource";
			const groups = (): Named[] =>
				[...rules.resourceGroups.values()]
					.filter((group) => type === "resource" || group.type === type)
					.map(({ id, name, type: own }) => ({
						id,
						names: type === "resource" ? [`${name} (${own}s)`, name] : [name],
					}));
			const sees = this.seesResourceGroup();
			for (const named of sorted(groups)) if (sees(rules.resourceGroups.get(named.id) as ResourceGroup)) yield named;
		}
	}

	#only<Row>(matches: Row[], kind: Kind, typed: string, field: string | undefined): Row {
		if (matches.length === 1) return matches[0] as Row;
		const near = this.suggest(kind, typed).slice(0, 5);
		const problem = matches.length > 1 ? `More than one ${kind} is called` : `There is no ${kind} called`;
		const hint = near.length > 0 ? `. Did you mean ${near.map((name) => `“${name}”`).join(" or ")}?` : "";
		throw new CarrelError("invalid-input", `${problem} “${typed}”${hint}`, { field });
	}
}

/** Refuses a name that another of the same kind has, regardless of case. */
export function checkNameFree(kind: string, name: string, taken: Iterable<string>, field = "name"): void {
	if ([...taken].some((other) => other.toLowerCase() === name.toLowerCase())) {
		throw new CarrelError("name-taken", `Another ${kind} is already called “${name}”`, { field });
	}
}
