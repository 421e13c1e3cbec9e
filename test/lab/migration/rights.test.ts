import fc from "fast-check";
import { expect, test } from "vitest";
import { Eligibility } from "../../../src/lab/booking/eligibility.js";
import { limitsFor } from "../../../src/lab/booking/limits.js";
import { Rights } from "../../../src/lab/privileges/rights.js";
import { COMPUTER, dumpOf, IMAGE, imported, privilege, vclTables } from "../../support/vcl-dump.js";

const upTo = (count) => Array.from({ length: count }, (_, index) => index + 1);
const [USERS, GROUPS, NODES, IMAGES, COMPUTERS] = [upTo(6), upTo(4), upTo(6), upTo(4), [5, 6, 7]];
const oneOf = (ids) => fc.constantFrom(...ids);
const maybe = (ids) => fc.option(oneOf(ids), { freq: 2 });
const each = (ids, thing) => fc.tuple(...ids.map(() => thing));
const entry = (subject) =>
	fc.record({ subject, node: oneOf(NODES), holds: fc.boolean(), cascade: fc.boolean(), block: fc.boolean() });

/** Resource n is alone in resource group n. Every image is mapped to every computer. */
const vclSite = fc.record({
	parents: each(NODES, fc.nat()).map((picks) => picks.map((pick, index) => (index === 0 ? 1 : 1 + (pick % index)))),
	groups: each(
		GROUPS,
		fc.record({
			owner: maybe(USERS),
			members: fc.subarray(USERS, { maxLength: 2 }),
			minutes: oneOf([30, 240, 900]),
			overlap: fc.nat(3),
		}),
	),
	resources: each(
		[...IMAGES, ...COMPUTERS],
		fc.record({ owner: oneOf([null, null, null, null, 1, 2]), ownerGroup: maybe(GROUPS) }),
	),
	grants: fc.uniqueArray(entry(oneOf([...USERS.map((id) => `user ${id}`), ...GROUPS.map((id) => `group ${id}`)])), {
		minLength: 10,
		maxLength: 20,
		selector: (one) => `${one.subject} ${one.node}`,
	}),
	attachments: fc.uniqueArray(entry(oneOf([...IMAGES, ...COMPUTERS])), {
		minLength: 12,
		maxLength: 24,
		selector: (one) => `${one.subject} ${one.node}`,
	}),
});

const flags = (one, right) => [one.holds && right, one.cascade && "cascade", one.block && "block"].filter(Boolean);

function tablesOf({ parents, groups, resources, grants, attachments }) {
	const typeOf = (id) => (IMAGES.includes(id) ? IMAGE : COMPUTER);
	const ids = upTo(resources.length);
	return vclTables({
		user: USERS.map((id) => ({ id, unityid: `user${id}` })),
		privnode: NODES.map((id) => ({ id, parent: parents[id - 1], name: `Node ${id}` })),
		usergroup: groups.map(({ owner, minutes, overlap }, index) => ({
			...{ id: index + 1, name: `Group ${index}`, custom: 1, ownerid: owner, overlapResCount: overlap },
			...{ initialmaxtime: minutes, totalmaxtime: minutes + 60, maxextendtime: 1000 - minutes },
		})),
		usergroupmembers: groups.flatMap(({ members }, index) =>
			members.map((userid) => ({ userid, usergroupid: index + 1 })),
		),
		image: IMAGES.map((id) => ({ id, name: `image${id}`, OSid: 1, ownerid: resources[id - 1].owner })),
		imagerevision: [],
		computer: COMPUTERS.map((id) => ({
			id,
			hostname: `pc${id}`,
			stateid: 1,
			scheduleid: 1,
			ownerid: resources[id - 1].owner,
		})),
		resource: ids.map((id) => ({ id, resourcetypeid: typeOf(id), subid: id })),
		resourcegroup: ids.map((id) => ({
			id,
			name: `r${id}`,
			resourcetypeid: typeOf(id),
			ownerusergroupid: resources[id - 1].ownerGroup,
		})),
		resourcegroupmembers: ids.map((id) => ({ resourceid: id, resourcegroupid: id })),
		resourcemap: IMAGES.flatMap((a) => COMPUTERS.map((b) => ({ resourcegroupid1: a, resourcegroupid2: b }))),
		resourcepriv: attachments.flatMap((one) =>
			flags(one, "available").map((type) => ({ resourcegroupid: one.subject, privnodeid: one.node, type })),
		),
		userpriv: grants.flatMap((one) => {
			const [kind, id] = one.subject.split(" ");
			const subject = { [kind === "user" ? "userid" : "usergroupid"]: Number(id) };
			return flags(one, "imageCheckOut").map((name) => ({
				...subject,
				privnodeid: one.node,
				userprivtypeid: privilege(name),
			}));
		}),
	});
}

/** What VCL gives a user, worked out from its rules and with its quirks. */
function inVcl({ parents, groups, resources, grants, attachments }, user) {
	function holdsAt(entries, subject, node, blockLasts) {
		const own = (at) => entries.find((one) => one.subject === subject && one.node === at) ?? {};
		const fromAbove = (at) => at !== 1 && passesDown(parents[at - 1]);
		const passesDown = (at) => (own(at).holds && own(at).cascade) || (!(blockLasts && own(at).block) && fromAbove(at));
		return own(node).holds || (!own(node).block && fromAbove(node));
	}
	const joined = GROUPS.filter((id) => groups[id - 1].members.includes(user));
	const counted = GROUPS.filter((id) => joined.includes(id) || groups[id - 1].owner === user);
	const subjects = [`user ${user}`, ...joined.map((id) => `group ${id}`)];
	const nodes = NODES.filter((node) => subjects.some((subject) => holdsAt(grants, subject, node, true)));
	const reaches = (id) =>
		resources[id - 1].owner === user ||
		counted.includes(resources[id - 1].ownerGroup) ||
		nodes.some((node) => holdsAt(attachments, id, node, false));
	const most = (limit, otherwise) =>
		counted.length > 0 ? Math.max(...counted.map((id) => limit(groups[id - 1].minutes))) : otherwise;
	return {
		images: IMAGES.filter(reaches),
		computers: COMPUTERS.filter(reaches),
		initialMinutes: most((minutes) => minutes, 480),
		totalMinutes: most((minutes) => minutes + 60, 600),
		extensionMinutes: most((minutes) => 1000 - minutes, 180),
		atOnce: Math.max(1, ...joined.map((id) => groups[id - 1].overlap)),
	};
}

function inCarrel({ db, settings }, id) {
	const rights = new Rights(db, { id });
	const eligibility = new Eligibility(rights);
	const images = [...rights.rules.images.values()];
	const { weeklyHours: _, ...limits } = limitsFor(rights, images[0], settings.limits);
	return {
		images: images.filter((image) => eligibility.mayReserve(image)).map((image) => image.id),
		computers: eligibility.computersFor(images[0]).map((computer) => computer.id),
		...limits,
	};
}

test("on random sites, everyone can reserve exactly what they could in VCL, for as long", async () => {
	const added = new Set();
	const property = fc.asyncProperty(vclSite, async (vcl) => {
		const site = await imported(dumpOf(tablesOf(vcl)));
		expect(USERS.map((user) => inCarrel(site, user))).toEqual(USERS.map((user) => inVcl(vcl, user)));
		for (const why of site.report.added.keys()) added.add(why);
	});
	await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 30), seed: 5, endOnFailure: true });
	expect([...added].join()).toMatch(/(?=.*became members)(?=.*group of their own)(?=.*below a node that blocks)/);
}, 600_000);
