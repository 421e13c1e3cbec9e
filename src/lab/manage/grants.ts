import { and, eq } from "drizzle-orm";
import { type Attribute, attachments, grants, type Privilege } from "../../db/schema/index.js";
import { CarrelError } from "../../errors/carrel-error.js";
import type { Entry } from "../privileges/cascade.js";
import { Authority, found, insist } from "./authority.js";
import type { Directory } from "./directory.js";
import { entriesByHolder, type Holder, idOf, isResourceGroup, objectionOfOwners, objectionTo } from "./giving.js";
import { inheritedAlong } from "./node-rights.js";
import { nodeSubject, readsTree } from "./nodes.js";
import { attributes, type Flag, flags, keysOf, labelsOf, privileges } from "./vocabulary.js";

/** One box in a row: a right, or a flag. */
export type Tick = Privilege | Attribute | Flag;

const terms = { ...privileges, ...attributes, ...flags };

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

	/** What is ticked in a holder's row at a node, and what comes down to it. All who manage part of the tree may ask. */
	at(nodeId: number, holder: Holder): { own: Tick[]; inherited: Tick[] } {
		const { rules } = this.by;
		insist(readsTree(this.by));
		const entries = entriesByHolder(rules).get(holder) ?? [];
		const inherited = [...inheritedAlong(rules.pathTo(nodeId), entries).keys()] as Tick[];
		return { own: ticksOf(entries.find((entry) => entry.nodeId === nodeId)), inherited };
	}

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
			const needed = isResourceGroup(holder) ? "resourceGrant" : "userGrant";
			insist(by.holds(needed, nodeId));
			const name = found(this.#nameOf(holder) || undefined);
			const entries = entriesByHolder(by.rules).get(holder) ?? [];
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
			const before = { tree: by.rules.tree, entries };
			const after = { ...before, entries: [...entries.filter((one) => one !== present), ...(entry ? [entry] : [])] };
			const isBound = !by.permits("delegateFreely");
			const objection = isBound
				? objectionTo(by, holder, nodeId, before, after)
				: objectionOfOwners(by, holder, present, entry);
			if (objection) throw new CarrelError("not-yours-to-give", objection);
			this.#store(nodeId, holder, entry);

			// One slip of the mouse should not lock someone out of their own course.
			const then = new Authority(by.core, by.actor);
			if (isBound && (!then.holds(needed, nodeId) || objectionTo(then, holder, nodeId, after, before))) {
				throw new CarrelError("forbidden", "You could not undo that yourself. If you mean it, ask an admin.");
			}
			const state = (one: Entry<string> | undefined): Record<string, string> => ({
				[name]: one ? labelsOf(terms, ticksOf(one)) || "nothing" : "",
			});
			by.record("changed rights at", nodeSubject(node), { before: state(present), after: state(entry) });
		});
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
