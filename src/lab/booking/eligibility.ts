import { groupBy, inOrder, remembered } from "../../collections.js";
import type { Backend, Image, ImageKind } from "../../db/schema/index.js";
import { type Rights, TO_BOOK } from "../privileges/rights.js";
import type { Machine, Rulebook } from "../rulebook.js";

/** The kind of image that each back end builds. */
export const KIND_RUN_BY: Record<Backend, ImageKind> = {
	sandbox: "sandbox",
	docker: "container",
	swarm: "container",
	libvirt: "vm",
	ssh: "account",
	booking: "booking",
};

const NEEDS = [
	["cores", "minCores", "cores"],
	["memoryMb", "minMemoryMb", "MB of memory"],
	["speedMhz", "minSpeedMhz", "MHz"],
	["networkMbps", "minNetworkMbps", "Mbps of network"],
] as const;

/** Why a computer cannot run an image, as the rest of a sentence that starts with its name. */
export function shortfall(computer: Machine, image: Image): string | undefined {
	const { backend } = computer.host;
	if (backend !== "booking" && KIND_RUN_BY[backend] !== image.kind)
		return "is on a host that cannot run this kind of image";
	if (computer.platform !== image.platform) return `has the platform “${computer.platform}”, not “${image.platform}”`;
	const unmet = NEEDS.find(([has, needs]) => computer[has] < image[needs]);
	return unmet && `has ${computer[unmet[0]]} ${unmet[2]}, and the image needs ${image[unmet[1]]}`;
}

/** Whether a computer is of the right kind for an image, and meets its needs. */
export function suits(computer: Machine, image: Image): boolean {
	return shortfall(computer, image) === undefined;
}

/** Whether a computer can take reservations at all. */
export function inService(computer: Machine): boolean {
	const { deletedAt, state, problem, host } = computer;
	return deletedAt === null && state === "available" && problem === null && host.problem === null;
}

/** The computers that one of an image's groups is mapped to, the least powerful first. */
export function mappedComputers(rules: Rulebook, image: Image): Machine[] {
	return rules.answer(`computers mapped to ${image.id}`, () => {
		const groups = rules.groupsByResource("image").get(image.id) ?? [];
		const mapped = rules.mappings.filter((mapping) => groups.includes(mapping.imageGroupId));
		const ids = new Set(mapped.flatMap((mapping) => rules.members.get(mapping.computerGroupId) ?? []));
		return [...ids]
			.flatMap((id) => rules.computers.get(id) ?? [])
			.filter((computer) => computer.deletedAt === null)
			.sort(
				(a, b) =>
					a.memoryMb - b.memoryMb ||
					a.speedMhz * a.cores - b.speedMhz * b.cores ||
					a.networkMbps - b.networkMbps ||
					a.id - b.id,
			);
	});
}

/** Those of an image's computers that could run it now, whoever asks. */
export function ableComputers(rules: Rulebook, image: Image): Machine[] {
	return rules.answer(`computers able to run ${image.id}`, () =>
		mappedComputers(rules, image).filter((computer) => suits(computer, image) && inService(computer)),
	);
}

const isReservable = (image: Image): boolean => image.deletedAt === null && image.reservable;

/** What one user may book, whatever the time. */
export class Eligibility {
	readonly #reachesImage: (image: Image) => boolean;
	readonly #reachesComputer: (computer: Machine) => boolean;

	constructor(readonly rights: Rights) {
		this.#reachesImage = rights.reaches("image", TO_BOOK);
		this.#reachesComputer = rights.reaches("computer", TO_BOOK);
	}

	mayReserve(image: Image): boolean {
		return isReservable(image) && this.#reachesImage(image);
	}

	/** The images that this user may reserve, by name. Finding them takes no longer on a site that has many others. */
	images(): Image[] {
		const { rules, user } = this.rights;
		const { byGroups, byOwner, rank } = rules.answer("reservable images", () => catalogueOf(rules));
		const inGroups = (groups: ReadonlySet<number>): Image[] =>
			[...groups]
				.filter((id) => rules.resourceGroups.get(id)?.type === "image")
				.flatMap((id) => rules.members.get(id) ?? [])
				.flatMap((id) => rules.images.get(id) ?? [])
				.filter((image) => rank.has(image))
				.sort(inOrderOfRank);
		const inOrderOfRank = (a: Image, b: Image): number => (rank.get(a) as number) - (rank.get(b) as number);
		const images = new Set(byOwner.get(user.id));
		for (const groups of this.rights.reachOfEach(TO_BOOK)) {
			for (const image of remembered(byGroups, groups, () => inGroups(groups))) images.add(image);
		}
		return [...images].sort(inOrderOfRank);
	}

	/** The computers on which this user could have this image, the least powerful first. Most users get the same array. */
	computersFor(image: Image): Machine[] {
		const { rules } = this.rights;
		const known = rules.answer("choices of computers", () => new Map<Image, Choice>());
		const { all, samples, partial } = remembered(known, image, () => choiceOf(rules, image));
		if (samples.every(this.#reachesComputer)) return all;
		const reached = samples.map(this.#reachesComputer).join();
		return remembered(partial, reached, () => all.filter(this.#reachesComputer));
	}
}

interface Catalogue {
	/** The place of each image that can be reserved, in the order of their names. */
	rank: Map<Image, number>;
	byOwner: Map<number | null, Image[]>;
	/** Filled as it is asked. */
	byGroups: Map<ReadonlySet<number>, Image[]>;
}

function catalogueOf(rules: Rulebook): Catalogue {
	const images = [...rules.images.values()].filter(isReservable).sort((a, b) => inOrder(a.prettyname, b.prettyname));
	const rank = new Map(images.map((image, place) => [image, place]));
	return { rank, byOwner: groupBy(images, ({ ownerId }) => ownerId), byGroups: new Map() };
}

/** An image's computers. Whoever reaches one reaches all that have its groups and its owner, so one of each is asked about. */
interface Choice {
	all: Machine[];
	samples: Machine[];
	/** The computers of those who reach only some, by which samples they reach. */
	partial: Map<string, Machine[]>;
}

function choiceOf(rules: Rulebook, image: Image): Choice {
	const [all, groupsOf] = [ableComputers(rules, image), rules.groupsByResource("computer")];
	const samples = new Map(all.map((computer) => [`${computer.ownerId} ${groupsOf.get(computer.id)}`, computer]));
	return { all, samples: [...samples.values()], partial: new Map() };
}
