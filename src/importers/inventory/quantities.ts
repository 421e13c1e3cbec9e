import { keyOf } from "../headings.js";
import { excerpt, unreadableAt } from "../refusals.js";

/** Something that a computer has an amount of. */
export interface Quantity {
	/** What each unit, as a key, is worth in the unit that is stored. A count has the empty unit. */
	units: Record<string, number>;
	example: string;
	most: number;
}

const [MB, GB, TB] = [1, 1024, 1024 ** 2];

/** The amounts that a list of computers can give. */
export const quantities = {
	cores: { units: { "": 1, core: 1, cores: 1, cpu: 1, cpus: 1, vcpu: 1, vcpus: 1 }, example: "4", most: 10_000 },
	memoryMb: {
		units: { mb: MB, mib: MB, mo: MB, m: MB, gb: GB, gib: GB, go: GB, g: GB, gi: GB, tb: TB, tib: TB, to: TB, t: TB },
		example: "8 GB",
		most: 100 * TB,
	},
	speedMhz: { units: { mhz: 1, ghz: 1000 }, example: "2.4 GHz", most: 100_000 },
	networkMbps: {
		units: { mbps: 1, mbit: 1, mbits: 1, m: 1, gbps: 1000, gbit: 1000, gbits: 1000, gbe: 1000, g: 1000 },
		example: "1000 Mbps",
		most: 10_000_000,
	},
} satisfies Record<string, Quantity>;

/** A cell that holds an amount, and the unit that its heading names. */
export interface Amount {
	line: number;
	cell: string;
	heading: string;
	headingUnit: string;
}

/** The amount in the stored unit, or undefined if the cell holds none. Throws if it can be read in two ways. */
export function amountOf({ line, cell, heading, headingUnit }: Amount, quantity: Quantity): number | undefined {
	const [, digits, suffix = ""] = /^(\d[\d.,'’\s]{0,20}?)\s?([a-z][a-z/]{0,7})?$/i.exec(cell.normalize("NFKC")) ?? [];
	if (digits === undefined) return undefined;
	if (/^0+$/.test(digits)) return 0;
	const unit = keyOf(suffix) || headingUnit;
	const factor = Object.hasOwn(quantity.units, unit) ? quantity.units[unit] : undefined;
	const where = `"${cell}" under "${excerpt(heading)}"`;
	if (factor === undefined) {
		if (unit !== "") return undefined;
		const [, example] = quantity.example.split(" ");
		const cure = `Write it like "${quantity.example}", or name the unit in the heading, like "${excerpt(heading)} (${example})".`;
		throw unreadableAt(line, `${where} has no unit. ${cure}`);
	}
	// Nobody means a fraction of the smallest unit, so "8,192 MB" is clear where "1,024 GB" is not.
	const readings = readingsOf(digits.trim()).filter((number) => factor > 1 || Number.isInteger(number));
	const [amount, other] = readings.map((number) => Math.round(number * factor)).filter((it) => it <= quantity.most);
	if (other === undefined) return amount;
	throw unreadableAt(
		line,
		`${where} could be ${readings.join(" or ")}. Write it with no mark between thousands, and not with three decimals.`,
	);
}

/** A point or a comma marks decimals in some countries, and thousands in others. */
function readingsOf(digits: string): number[] {
	const readings: number[] = [];
	if (/^\d+(?:[.,]\d+)?$/.test(digits)) readings.push(Number(digits.replace(",", ".")));
	const grouped = /^([1-9]\d{0,2}([.,'’\s])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?$/.exec(digits);
	if (grouped) readings.push(Number(`${grouped[1]?.replace(/\D/g, "")}.${grouped[3] ?? 0}`));
	return readings;
}
