/** Data of the shape that a schema names, with one id and one text throughout. Undefined if it names none. */
export function guess(schema, id, text) {
	const { def } = schema;
	const within = (inner) => guess(inner, id, text);
	const makers = {
		number: () => id,
		string: () => text,
		boolean: () => true,
		record: () => ({}),
		literal: () => def.values[0],
		enum: () => schema.options[0],
		union: () => within(def.options[0]),
		array: () => [within(def.element)],
		nullable: () => within(def.innerType),
		object: () => Object.fromEntries(Object.entries(def.shape).map(([key, inner]) => [key, within(inner)])),
	};
	return makers[def.type]?.();
}
