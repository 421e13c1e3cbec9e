import type { Snapshot } from "../../db/schema/index.js";
import { CarrelError } from "../../errors/carrel-error.js";

/** Puts labelled values into words. */
export function snapshot(values: Record<string, string | number | boolean | null | undefined>): Snapshot {
	const words = (value: unknown): string => (typeof value === "boolean" ? (value ? "yes" : "no") : String(value ?? ""));
	return Object.fromEntries(Object.entries(values).map(([label, value]) => [label, words(value)]));
}

/** The entries of `one` that `other` lacks, or has otherwise. */
export function differing(one: Snapshot, other: Snapshot): Snapshot {
	return Object.fromEntries(Object.entries(one).filter(([label, value]) => value !== (other[label] ?? "")));
}

/** Refuses a save whose form was made from another state than the present one, and says what has changed. */
export function checkUnchanged(seen: Snapshot, present: Snapshot): void {
	const changes = Object.entries(differing(present, seen)).map(
		([label, value]) => `${label} is now ${value === "" ? "empty" : `“${value.slice(0, 200)}”`}.`,
	);
	if (changes.length === 0) return;
	const advice = "Nothing was saved. The form now has their changes with yours on top. Check it, and save again.";
	throw new CarrelError("edit-conflict", `${changes.join(" ")} ${advice}`);
}

/** Refuses to go ahead if there is more to lose than the person was told of. */
export function checkSameConsequences(told: string[], present: string[]): void {
	if (present.every((consequence) => told.includes(consequence))) return;
	throw new CarrelError("edit-conflict", "Nothing was done. This is what would happen now.");
}

/** Refuses an import that would now do something other than what its preview showed, if there was one. */
export function checkAsPreviewed(previewed: string | undefined, fingerprint: string): void {
	if (previewed === undefined || previewed === fingerprint) return;
	throw new CarrelError("edit-conflict", "Nothing was imported. This is what would happen now.");
}
