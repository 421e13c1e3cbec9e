/** Groups items by a key, keeping what `pick` takes from each. Node 20 has no `Map.groupBy`. */
export function groupBy<Item, Key, Value = Item>(
	items: Iterable<Item>,
	keyOf: (item: Item) => Key,
	pick: (item: Item) => Value = (item) => item as unknown as Value,
): Map<Key, Value[]> {
	const groups = new Map<Key, Value[]>();
	for (const item of items) remembered(groups, keyOf(item), () => []).push(pick(item));
	return groups;
}

/** Indexes rows by their ids. */
export function byId<Row extends { id: number }>(rows: Row[]): Map<number, Row> {
	return new Map(rows.map((row) => [row.id, row]));
}

/** The value under `key`, which is computed and stored if there is none yet. */
export function remembered<Key, Value>(memory: Map<Key, Value>, key: Key, compute: () => Value): Value {
	const known = memory.get(key);
	if (known !== undefined || memory.has(key)) return known as Value;
	const value = compute();
	memory.set(key, value);
	return value;
}

/** Orders text as people expect: regardless of case, and with pc-2 before pc-10. */
export const inOrder: (a: string, b: string) => number = new Intl.Collator("en", { numeric: true }).compare;

/** Orders things by their names. */
export function byName(a: { name: string }, b: { name: string }): number {
	return inOrder(a.name, b.name);
}

/** A test for whether a text holds every word of a search, regardless of case. */
export function matching(search: string): (text: string) => boolean {
	const words = search.toLowerCase().split(/\s+/).filter(Boolean);
	return (text) => words.every((word) => text.toLowerCase().includes(word));
}
