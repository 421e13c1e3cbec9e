import { keysOf } from "../headings.js";

/** The headings of each column of a roster, as keys, the most trusted first. */
export const headings = {
	login: keysOf(`SIS Login ID, Username, Login, Login ID, Login name, Benutzername, Anmeldename, Identifiant,
		Nom d'utilisateur, User ID, identifier, roster_identifier, Benutzerkennung, NetID`),
	email: keysOf(`Email, Email address, Mail, Mail address, E-Mail-Adresse, Mailadresse, Adresse e-mail, Adresse mail,
		Courriel, Adresse de courriel, Adresse courriel, Adresse électronique, Adresse de messagerie, Mél, Member email,
		Student email, Student email address, User email, Primary email, Preferred email, School email, University email,
		Email address [Required], Email ID, E-mail 1 - Value`),
	/** The login only where there is no address. */
	studentId: keysOf("Student ID"),
	firstName: keysOf(`First name, Given name, Forename, First, First names, Given names, Student first name,
		First name [Required], Vorname, Vornamen, Prénom, Prénoms`),
	lastName: keysOf(`Last name, Surname, Family name, Last, Student last name, Last name [Required], Nachname,
		Familienname, Nom de famille`),
	name: keysOf(`Name, Nom, Student, Student name, Full name, Sortable name, Display name, Member name, Nickname,
		Vollständiger Name, Nom complet, Étudiant, Teilnehmer`),
	/** Numbers and accounts of other systems, which are never logins. */
	foreignId: keysOf(`ID, SIS User ID, OrgDefinedId, SID, ID number, sourcedId, github_username, github_id,
		Matrikelnummer, ID-Nummer, Numéro d'identification, Numéro étudiant, Student number`),
	status: keysOf("Group status, Status"),
} satisfies Record<string, string[]>;

const identifying = new Set([...headings.login, ...headings.email, ...headings.studentId]);
const foreign = new Set(headings.foreignId);
const known = new Set([...identifying, ...foreign, ...headings.firstName, ...headings.lastName, ...headings.name]);

/** Counts the known headings in a row. One with no column for logins counts only so far as to be refused. */
export function rosterHeaderScore(keys: string[]): number {
	const found = [...new Set(keys.filter((key) => known.has(key)))];
	if (found.some((key) => identifying.has(key))) return found.length;
	return found.length > 1 || found.some((key) => foreign.has(key)) ? 0.25 : 0;
}
