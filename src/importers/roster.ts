import { CarrelError } from "../errors/carrel-error.js";

export interface Person {
	line: number;
	login: string;
	firstName: string;
	lastName: string;
	email: string;
	loginIsAddress: boolean;
}
export interface Skipped {
	line: number;
	text: string;
	reason: string;
}
export interface Roster {
	people: Person[];
	skipped: Skipped[];
}

/** Reads the people in a roster. */
export async function readRoster(_bytes: Uint8Array): Promise<Roster> {
	throw new CarrelError("unreadable-file");
}
