import { remembered } from "../../collections.js";

/** Things that have one reason in common. History is only counted, so there may be fewer names than that. */
export interface Finding {
	count: number;
	names: string[];
}

/** What an import did. Findings are keyed by the sentence that explains them. */
export class MigrationReport {
	/** How many of each thing came over, in the order in which they came. */
	readonly brought = new Map<string, number>();
	/** What was added, so that people keep what they had. */
	readonly added = new Map<string, Finding>();
	/** What came over, but not as it was. */
	readonly changed = new Map<string, Finding>();
	readonly leftOut = new Map<string, Finding>();

	count(what: string, howMany: number): void {
		this.brought.set(what, howMany);
	}

	note(part: "added" | "changed" | "leftOut", why: string, name?: string): void {
		const finding = remembered(this[part], why, (): Finding => ({ count: 0, names: [] }));
		finding.count++;
		if (name !== undefined) finding.names.push(name);
	}

	/** Notes something that is left out. It gives nothing, and so can be returned from a `flatMap`. */
	leave(why: string, name?: string): [] {
		this.note("leftOut", why, name);
		return [];
	}
}
