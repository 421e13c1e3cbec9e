import { keysOf } from "../headings.js";
import { type Quantity, quantities } from "./quantities.js";

/** The headings of each column of text in a list of computers, as keys, the most trusted first. */
export const textHeadings = {
	name: keysOf(`Name, Computer, Computer name, Machine, Machine name, Device name, Device, PC, PC name, Workstation,
		Rechner, Rechnername, Nom, Ordinateur`),
	hostname: keysOf("Hostname, DNS name, DNS hostname, FQDN, Nom d'hôte"),
	host: keysOf("Host, VM host"),
	schedule: keysOf("Schedule, Opening hours, Zeitplan, Horaire"),
	groups: keysOf("Groups, Group, Computer groups, Computer group, Gruppen, Gruppe, Groupes, Groupe"),
	platform: keysOf("Platform, Architecture, Arch, Plattform, Plateforme"),
	notes: keysOf("Connection notes, How to connect, Notes, Note, Hinweise, Notizen, Remarques"),
	address: keysOf("IP address, IP, IPv4, IPv4 address, Public IP, Public IP address, IP-Adresse, Adresse IP"),
} satisfies Record<string, string[]>;

/** The headings of each column of amounts, with the unit that each one names. */
export const amountHeadings: Record<keyof typeof quantities, Map<string, string>> = {
	cores: withUnits(
		"Cores, CPU cores, Core count, Number of cores, CPUs, CPU count, vCPUs, vCPU, Processors, Kerne, Cœurs, Coeurs",
		{ ...quantities.cores, units: {} },
	),
	memoryMb: withUnits("Memory, RAM, Mem, Memory size, Total memory, Arbeitsspeicher, Mémoire", quantities.memoryMb),
	speedMhz: withUnits(
		"Speed, CPU speed, Processor speed, Clock speed, Clock, CPU, Takt, Fréquence",
		quantities.speedMhz,
	),
	networkMbps: withUnits("Network speed, Network, NIC speed, Link speed, Netzwerk, Réseau", quantities.networkMbps),
};
// With no unit beside it, this heading stands over a model's name as often as over a number.
amountHeadings.speedMhz.delete("cpu");

const naming = new Set([...textHeadings.name, ...textHeadings.hostname, ...textHeadings.host]);
const known = new Set([
	...Object.values(textHeadings).flat(),
	...Object.values(amountHeadings).flatMap((units) => [...units.keys()]),
]);

/** Counts the known headings in a row. One with no column for names counts only so far as to be refused. */
export function computerHeaderScore(keys: string[]): number {
	const found = [...new Set(keys.filter((key) => known.has(key)))];
	if (found.some((key) => naming.has(key))) return found.length;
	return found.length > 1 ? 0.25 : 0;
}

function withUnits(headings: string, { units }: Quantity): Map<string, string> {
	const named = keysOf(headings).flatMap((key): [string, string][] => [
		...Object.keys(units).flatMap((unit) =>
			[key + unit, `${key}in${unit}`, `${key}en${unit}`, unit + key].map((form): [string, string] => [form, unit]),
		),
		[key, ""],
	]);
	const bare = Object.keys(units).filter((unit) => /hz|bps/.test(unit));
	return new Map([...named, ...bare.map((unit): [string, string] => [unit, unit])]);
}
