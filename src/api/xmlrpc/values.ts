/** What XML-RPC can carry. A struct is a map where its order matters, or its keys come from outside. */
export type Value = string | number | boolean | null | Value[] | Map<string, Value> | Struct;

export interface Struct {
	[member: string]: Value | undefined;
}

/** The codes below zero are those that XML-RPC libraries share. The others are VCL's. */
export const FAULTS = {
	internal: 1,
	denied: 3,
	notHttps: 4,
	directoryDown: 5,
	noPasswordMethod: 6,
	unknownVersion: 7,
	oldVersion: 8,
	internalInDetail: 100,
	notACall: -32600,
	unknownMethod: -32601,
	badArguments: -32602,
	notXml: -32700,
} as const;

/** A call that reached no method, or broke down in one. */
export class Fault extends Error {
	readonly code: number;

	constructor(kind: keyof typeof FAULTS, message: string) {
		super(message);
		this.code = FAULTS[kind];
	}
}

/** An argument as text, whichever simple type it came as. */
export function textOf(value: Value): string {
	if (value === null || value === false) return "";
	if (typeof value === "object") throw new Fault("badArguments", "An array or a struct came in place of one value.");
	return value === true ? "1" : String(value).trim();
}

/** An argument as a whole number, if it is one. It may have come as text. */
export function numberOf(value: Value): number | undefined {
	const text = value === false ? "0" : textOf(value);
	return /^[-+]?\d{1,12}(\.\d*)?$/.test(text) ? Math.trunc(Number(text)) : undefined;
}

/** An argument as an id. What is not a number names nothing. */
export function idOf(value: Value): number {
	return numberOf(value) ?? 0;
}

/** Values by id, as PHP sends them: in an array, without the ids, if each id follows on from the one before. */
export function keyedById(entries: [id: number, value: Value][]): Value {
	const first = entries[0]?.[0] ?? 0;
	if (entries.every(([id], place) => id === first + place)) return entries.map(([, value]) => value);
	return new Map(entries.map(([id, value]) => [String(id), value]));
}
