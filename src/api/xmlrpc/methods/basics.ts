import { byName } from "../../../collections.js";
import type { Image } from "../../../db/schema/index.js";
import { Eligibility } from "../../../lab/booking/eligibility.js";
import type { Staff } from "../../../lab/manage/staff.js";
import { type Call, decline, type Method, success } from "../method.js";
import { idOf, textOf, type Value } from "../values.js";

/** The affiliations, which anyone may know. */
export function listAffiliations({ directory }: Staff): Value {
	const all = directory.affiliations().map(({ id, name }) => ({ id, name }));
	return all.sort(byName);
}

/** The image that an argument names. Unless the caller may reserve it, the method ends with `code`. */
export function reservableImage({ staff }: Call, id: Value, code = 3): Image {
	const image = staff.by.rules.images.get(idOf(id));
	if (image && new Eligibility(staff.by.rights).mayReserve(image)) return image;
	return decline(code, "There is no such image, or you may not reserve it.");
}

/** What a program asks first. */
export const basics: Record<string, Method> = {
	affiliations: ({ staff }) => listAffiliations(staff),

	test: (_, text) =>
		success({ message: "RPC call worked successfully", string: textOf(text).replace(/<(?!\s)[^>]*(>|$)/g, "") }),

	getIP: ({ address }) => success({ ip: address.replace(/^::ffff:(?=\d+\.)/, "") }),

	getImages({ staff }) {
		const eligibility = new Eligibility(staff.by.rights);
		const images = [...staff.by.rules.images.values()].filter((image) => eligibility.mayReserve(image));
		const listed = images.map(({ id, prettyname, description, usageNotes, osType }) => ({
			...{ id, name: prettyname, description, usage: usageNotes, ostype: osType },
		}));
		return listed.sort(byName);
	},
};
