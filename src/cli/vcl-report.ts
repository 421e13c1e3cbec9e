import type { Finding, MigrationReport } from "../lab/migration/report.js";

const WIDTH = 100;

interface Run {
	folder: string;
	zone: string;
	isZoneNamed: boolean;
	dryRun: boolean;
}

/** An import's report, for a terminal. */
export function reportText(report: MigrationReport, { folder, zone, isZoneNamed, dryRun }: Run): string {
	const counts = [...report.brought].map(([what, count]) => `${figure(count).padStart(11)}  ${what}`);
	const data = /^[\w./-]+$/.test(folder) ? folder : `'${folder.replaceAll("'", "'\\''")}'`;
	const parts = [
		[
			dryRun ? "This was a dry run: nothing was changed." : `The site is now in ${folder}.`,
			isZoneNamed
				? `Times were read in the time zone ${zone}.`
				: `Times were read in this machine's time zone, ${zone}. If VCL's was another, name it with --timezone.`,
		],
		[dryRun ? "Would come over" : "Came over", ...counts],
		section("Added, so that everyone keeps what they had", report.added),
		section("Changed", report.changed),
		section("Did not come over", report.leftOut),
		[
			"Next",
			"  Nobody is an admin yet. To make the first admin, open the link that this prints:",
			`    carrel serve --data ${data}`,
			"  or run:",
			`    carrel user add LOGIN --admin --password-stdin --data ${data}`,
			"  Each affiliation other than Local needs an [[auth]] table in carrel.toml before its users can sign in.",
			"  Computers are booking-only until you move them to a host, under Computers.",
		],
	];
	return parts
		.filter((lines) => lines.length > 1)
		.map((lines) => lines.join("\n"))
		.join("\n\n");
}

const figure = (count: number): string => count.toLocaleString("en");

function section(title: string, findings: Map<string, Finding>): string[] {
	return [
		title,
		...[...findings].flatMap(([why, { count, names }]) => [`  ${why} (${figure(count)})`, ...wrapped(names)]),
	];
}

/** Names come from the dump, so they must not be able to steer the terminal. */
function wrapped(names: string[]): string[] {
	const lines: string[] = [];
	for (const name of names.map((one) => one.replace(/\p{Cc}/gu, " "))) {
		const joined = `${lines.at(-1)}; ${name}`;
		if (lines.length > 0 && joined.length <= WIDTH) lines[lines.length - 1] = joined;
		else lines.push(`    ${name}`);
	}
	return lines;
}
