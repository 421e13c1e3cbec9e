import { and, eq } from "drizzle-orm";
import { type Attribute, attachments, grants, type Privilege } from "../../db/schema/index.js";
import { CarrelError } from "../../errors/carrel-error.js";
import { type Entry, nodesHolding } from "../privileges/cascade.js";
import { TO_BOOK } from "../privileges/rights.js";
import type { Subject } from "../rulebook.js";
import { type Authority, found, insist } from "./authority.js";
import type { Directory } from "./directory.js";
import { nodeSubject } from "./nodes.js";
import { attributes, type Flag, flags, keysOf, labelsOf, privileges } from "./vocabulary.js";

/** Whatever can have an entry at a node: a user, a user group or a resource group. */
export type Holder = Subject | `resources ${number}`;

/** One box in a row: a right, or a flag. */
export type Tick = Privilege | Attribute | Flag;

/** Stands for any node that is added below later, which a cascade would reach too. */
const FUTURE_CHILD = -1;

const terms = { ...privileges, ...attributes, ...flags };

const isResourceGroup = (holder: Holder): holder is `resources ${number}` => holder.startsWith("resources");

const idOf = (holder: Holder): number => Number(holder.split(" ")[1]);

/** The boxes that are ticked in an entry. */
export function ticksOf(entry: Entry<string> | undefined): Tick[] {
	return entry ? [...(entry.rights as Tick[]), ...keysOf(flags).filter((flag) => entry[flag])] : [];
}

/** Changes what is held at nodes. A change names single boxes, so two people's changes to one row both count. */
export class Grants {
	constructor(
		private readonly by: Authority,
		private readonly directory: Directory,
	) {}

	/** Ticks or clears some boxes in a holder's row at a node, adding the row if need be. */
	set(nodeId: number, holder: Holder, ticks: Tick[], on: boolean): void {
		this.#replace(nodeId, holder, (present) =>
			on ? [...new Set([...present, ...ticks])] : present.filter((tick) => !ticks.includes(tick)),
		);
	}

	/** Takes a holder's row away. `seen` is what the person saw ticked in it. */
	remove(nodeId: number, holder: Holder, seen: Tick[]): void {
		this.#replace(nodeId, holder, (present) => {
			const added = present.filter((tick) => !seen.includes(tick));
			if (added.length === 0) return undefined;
			throw new CarrelError("edit-conflict", `That row now also has ${labelsOf(terms, added)}. It was not removed.`);
		});
	}

	#replace(nodeId: number, holder: Holder, next: (present: Tick[]) => Tick[] | undefined): void {
		const { by } = this;
		by.change(() => {
			const node = found(by.rules.nodes.get(nodeId));
			insist(by.holds(isResourceGroup(holder) ? "resourceGrant" : "userGrant", nodeId));
			const name = found(this.#nameOf(holder) || undefined);
			const entries: Entry<string>[] =
				(isResourceGroup(holder) ? by.rules.attachments.get(idOf(holder)) : by.rules.grants.get(holder)) ?? [];
			const present = entries.find((entry) => entry.nodeId === nodeId);
			const ticks = next(ticksOf(present));

			const known: Tick[] = isResourceGroup(holder) ? keysOf(attributes) : keysOf(privileges);
			const entry = ticks && {
				nodeId,
				rights: known.filter((right) => ticks.includes(right)),
				cascade: ticks.includes("cascade"),
				block: ticks.includes("block"),
			};
			if (entry && present && String(ticksOf(entry)) === String(ticksOf(present))) return;
			if (!by.isAdmin)
				this.#checkTheirsToGive(nodeId, holder, entries, [
					...entries.filter((one) => one !== present),
					...(entry ? [entry] : []),
				]);
			this.#store(nodeId, holder, entry);
			const state = (one: Entry<string> | undefined): Record<string, string> => ({
				[name]: one ? labelsOf(terms, ticksOf(one)) || "nothing" : "",
			});
			by.record("changed rights at", nodeSubject(node), { before: state(present), after: state(entry) });
		});
	}

	/** Wherever a right would come or go, by a tick, a cascade or a block, the person has to hold it themselves. */
	#checkTheirsToGive(nodeId: number, holder: Holder, before: Entry<string>[], after: Entry<string>[]): void {
		const { rules, rights } = this.by;
		const tree = new Map(rules.tree).set(nodeId, [...(rules.tree.get(nodeId) ?? []), FUTURE_CHILD]);
		const heldBy = (privilege: Privilege): Set<number> =>
			new Set(
				rights.subjects.flatMap((subject) => [...nodesHolding(tree, rules.grants.get(subject) ?? [], [privilege])]),
			);

		for (const right of isResourceGroup(holder) ? keysOf(attributes) : keysOf(privileges)) {
			const [was, will] = [nodesHolding(tree, before, [right]), nodesHolding(tree, after, [right])];
			const changed = [...was, ...will].filter((node) => was.has(node) !== will.has(node));
			if (changed.length === 0) continue;
			const held = heldBy(isResourceGroup(holder) ? "resourceGrant" : (right as Privilege));
			const lacking = changed.filter((node) => !held.has(node));
			const label = isResourceGroup(holder) ? privileges.resourceGrant.label : terms[right].label;
			if (lacking.length > 0) {
				const where = lacking.includes(nodeId) ? "here" : "at every node below this one";
				throw new CarrelError("not-yours-to-give", `You do not hold “${label}” ${where}.`);
			}
			if (isResourceGroup(holder)) this.#checkAttribute(idOf(holder), right as Attribute);
		}
	}

	#checkAttribute(groupId: number, attribute: Attribute): void {
		const { by } = this;
		const group = found(by.rules.resourceGroups.get(groupId));
		if (by.isIn(group.ownerGroupId) || (attribute === "available" && by.rights.reachedGroups(TO_BOOK).has(groupId)))
			return;
		const detail =
			attribute === "available"
				? `${group.name} is not available to you.`
				: `Only members of the group that owns ${group.name} can change “${attributes[attribute].label}”.`;
		throw new CarrelError("not-yours-to-give", detail);
	}

	#store(nodeId: number, holder: Holder, entry: Entry<Tick> | undefined): void {
		const { db } = this.by;
		const id = idOf(holder);
		if (isResourceGroup(holder)) {
			db.delete(attachments)
				.where(and(eq(attachments.nodeId, nodeId), eq(attachments.groupId, id)))
				.run();
			if (entry)
				db.insert(attachments)
					.values({ ...entry, rights: entry.rights as Attribute[], groupId: id })
					.run();
		} else {
			const column = holder.startsWith("user") ? "userId" : "groupId";
			db.delete(grants)
				.where(and(eq(grants.nodeId, nodeId), eq(grants[column], id)))
				.run();
			if (entry)
				db.insert(grants)
					.values({ ...entry, rights: entry.rights as Privilege[], [column]: id })
					.run();
		}
	}

	#nameOf(holder: Holder): string | undefined {
		const id = idOf(holder);
		if (isResourceGroup(holder)) return this.by.rules.resourceGroups.get(id)?.name;
		return holder.startsWith("user") ? this.directory.labelOfUser(id) : this.directory.labelOfUserGroup(id);
	}
}
