import { describe, expect, test } from "vitest";
import { explain } from "../../../src/lab/manage/explain.js";
import { publish } from "../../../src/lab/manage/publish.js";
import { department } from "../../support/department.js";
import { at, SHELL } from "../../support/test-site.js";

const detailsOf = ({ name, owner, editors, permissions, initialMinutes, totalMinutes, extensionMinutes, atOnce }) => ({
	...{ name, owner, editors, permissions, initialMinutes, totalMinutes, extensionMinutes, atOnce },
});

describe("publishing", () => {
	test("lets the group reserve the image, and nobody else", () => {
		const { lab, ann, bob, image, refused } = department();
		expect(lab.reservations.reserve(ann, image.id).imageId).toBe(image.id);
		expect(refused(() => lab.reservations.reserve(bob, image.id))).toBe("no-right");
	});

	test("a second time changes nothing", () => {
		const { admin, publication, dump } = department();
		const before = dump();
		publish(admin(), publication);
		expect(dump()).toEqual(before);
	});

	test("is all or nothing, for someone who may take only some of its steps", () => {
		const { admin, teacher, publication, dump, refused, tess } = department();
		admin().userGroups.handOver(admin().userGroups.add("Physics 102").id, tess.id);
		const before = dump();
		expect(refused(() => publish(teacher(), { ...publication, group: "Physics 102", under: "Physics 101" }))).toBe(
			"forbidden",
		);
		expect(dump()).toEqual(before);
	});

	test("works for the head of a department who owns its computers and the image", () => {
		const { admin, lab, sql, bob, ann, image, publication } = department();
		const staff = admin().userGroups.add("Physics staff");
		admin().userGroups.setMember(staff.id, bob.id, true);
		const rights = ["imageAdmin", "imageCheckOut", "groupAdmin", "nodeAdmin", "userGrant", "resourceGrant", "cascade"];
		admin().grants.set(admin().nodes.add(1, "Physics").id, `group ${staff.id}`, rights, true);
		sql("update resource_groups set owner_group_id = ? where id = 2", staff.id);
		sql("update images set owner_id = ?", bob.id);
		sql("delete from group_members where user_id = ?", ann.id);

		lab.as(bob).userGroups.setMember(lab.as(bob).userGroups.add("Physics 102").id, ann.id, true);
		publish(lab.as(bob), { ...publication, group: "Physics 102", under: "Physics" });
		expect(lab.reservations.reserve(ann, image.id).imageId).toBe(image.id);
	});

	test("does not land in another course's node that has been given the group's name", () => {
		const { admin, teacher, node, publication, refused } = department();
		admin().userGroups.add("Ärzte 200");
		teacher().nodes.save(node.id, { name: "Ärzte 200", parent: "Lab" }, { Name: node.name, Under: "Lab" });
		expect(refused(() => publish(admin(), { ...publication, group: "ärzte 200", teacher: "" }))).toBe("name-taken");
	});

	test("does not take a group from its teacher", () => {
		const { admin, publication } = department();
		expect(() => publish(admin(), { ...publication, teacher: "bob" })).toThrow("has another owner");
	});

	test("refuses computers that cannot run the image", () => {
		const { admin, publication, sql } = department();
		sql("update images set min_cores = 64");
		expect(() => publish(admin(), publication)).toThrow("No computer in that group can run Optics");
	});
});

describe("a teacher", () => {
	test("can give an assistant what they hold, at their node and below", () => {
		const { teacher, lab, bob, node } = department();
		const section = teacher().nodes.add(node.id, "Section 1");
		teacher().grants.set(node.id, `user ${bob.id}`, ["imageCheckOut", "cascade"], true);
		expect(lab.as(bob).by.holds("imageCheckOut", section.id)).toBe(true);
	});

	test.for([
		[
			"give a privilege that they lack",
			(staff, { node, bob }) => staff.grants.set(node.id, `user ${bob.id}`, ["computerAdmin"], true),
			"not-yours-to-give",
		],
		[
			"grant at another node",
			(staff, { bob }) => staff.grants.set(1, `user ${bob.id}`, ["imageCheckOut"], true),
			"forbidden",
		],
		[
			"make a resource group editable",
			(staff, { node }) => staff.grants.set(node.id, "resources 2", ["administer"], true),
			"not-yours-to-give",
		],
		[
			"move their node",
			(staff, { node }) =>
				staff.nodes.save(node.id, { name: "x", parent: "Linux shell" }, { Name: node.name, Under: "Lab" }),
			"invalid-input",
		],
		["edit the image", (staff, { image }) => staff.images.get(image.id), "forbidden"],
		["change a computer", (staff) => staff.computers.delete([1], []), "forbidden"],
		["map groups", (staff) => staff.resourceGroups.setMapped(1, 2, false), "forbidden"],
		["change another group", (staff, { bob }) => staff.userGroups.setMember(1, bob.id, true), "forbidden"],
		["look up a user", (staff, { ann }) => staff.users.get(ann.id), "forbidden"],
		[
			"invite a student, and so become them",
			(staff, { group }) => staff.invitations.inviteGroup(group.id),
			"forbidden",
		],
		["read the audit", (staff) => staff.audit.list({}), "forbidden"],
		[
			"ask about someone else's student",
			(staff, { bob, image }) => explain(staff.by, staff.directory, bob, image),
			"forbidden",
		],
	])("cannot %s", ([, attempt, code]) => {
		const site = department();
		expect(site.refused(() => attempt(site.teacher(), site))).toBe(code);
	});

	test("cannot make a change that they could not undo", () => {
		const { teacher, tess, node, dump } = department();
		const before = dump();
		expect(() => teacher().grants.set(node.id, "resources 3", ["available"], false)).toThrow("could not undo");
		expect(() => teacher().grants.set(node.id, `user ${tess.id}`, ["userGrant"], false)).toThrow("could not undo");
		expect(dump()).toEqual(before);
	});

	test("gains no hold on an admin's reservation by adding them to the course", () => {
		const { teacher, lab, ada, group, image } = department();
		teacher().userGroups.setMember(group.id, ada.id, true);
		lab.reservations.reserve(ada, image.id);
		expect(teacher().reservations.list({}).items).toEqual([]);
	});

	test("cannot make a right cascade that they hold at one node only", () => {
		const { admin, teacher, tess, node, refused } = department();
		admin().grants.set(node.id, `user ${tess.id}`, ["cascade"], false);
		expect(refused(() => teacher().grants.set(node.id, `user ${tess.id}`, ["cascade"], true))).toBe(
			"not-yours-to-give",
		);
	});

	test("cannot give their group a permission, or higher limits than their own", () => {
		const { teacher, group, refused } = department();
		const save = (changes) => {
			const present = teacher().userGroups.get(group.id);
			teacher().userGroups.save(group.id, { ...detailsOf(present), ...changes }, present.snapshot);
		};
		expect(refused(() => save({ permissions: ["manageUsers"] }))).toBe("not-yours-to-give");
		expect(refused(() => save({ initialMinutes: 241 }))).toBe("not-yours-to-give");
		save({ initialMinutes: 240 });
		expect(teacher().userGroups.get(group.id).initialMinutes).toBe(240);
	});

	test("oversees their students' reservations of their course's image, and no others", () => {
		const { teacher, lab, ann, bob, image, group, refused } = department({ settings: "limits.at_once = 2" });
		teacher().userGroups.setMember(group.id, bob.id, true);
		const [course, other] = [lab.reservations.reserve(ann, image.id), lab.reservations.reserve(bob, SHELL)];
		expect(
			teacher()
				.reservations.list({})
				.items.map(({ id }) => id),
		).toEqual([course.id]);
		expect(refused(() => teacher().reservations.end(other.id))).toBe("forbidden");
		expect(refused(() => teacher().reservations.extend(course.id, 301, course.end))).toBe("not-yours-to-give");
		expect(teacher().reservations.extend(course.id, 300, course.end)).toBe(at("16:00"));
		expect(refused(() => teacher().reservations.extend(course.id, 15, course.end))).toBe("edit-conflict");
	});
});

test("a group's editors change its members, and nothing else", () => {
	const { admin, lab, bob, ada, group, refused } = department();
	const assistants = admin().userGroups.add("Assistants");
	admin().userGroups.setMember(assistants.id, bob.id, true);
	const present = admin().userGroups.get(group.id);
	admin().userGroups.save(group.id, { ...detailsOf(present), editors: "assistants" }, present.snapshot);

	lab.as(bob).userGroups.setMember(group.id, ada.id, true);
	const seen = lab.as(bob).userGroups.get(group.id);
	expect(seen.size).toBe(2);
	expect(refused(() => lab.as(bob).userGroups.save(group.id, detailsOf(seen), seen.snapshot))).toBe("forbidden");
});

test("nobody puts a resource that they may not edit into a group of their own", () => {
	const { admin, lab, ann, refused } = department();
	const own = admin().resourceGroups.add("computer", { name: "Ann's", owner: "Physics 101" });
	expect(refused(() => lab.as(ann).resourceGroups.setMembers(own.id, [1], true))).toBe("forbidden");
});

describe("the tree", () => {
	test("keeps its shape: no cycles, no twins, and a top", () => {
		const { admin, node, refused } = department();
		admin().nodes.add(node.id, "Section");
		const move = (parent) =>
			admin().nodes.save(node.id, { name: node.name, parent }, { Name: node.name, Under: "Lab" });
		expect(() => move("Lab / Physics 101 / Section")).toThrow("cannot go under itself");
		expect(refused(() => admin().nodes.add(node.id, "SECTION"))).toBe("name-taken");
		expect(refused(() => admin().nodes.delete(1, admin().nodes.dependents(1)))).toBe("forbidden");
		move("linux shell");
		expect(admin().nodes.get(node.id).parent).toBe("Lab / Linux shell");
	});

	test("is not rearranged by someone who would gain rights by it", () => {
		const { admin, lab, bob } = department();
		const [room, servers, attic] = ["Room", "Servers", "Attic"].map((name) => admin().nodes.add(1, name));
		admin().grants.set(1, `user ${bob.id}`, ["nodeAdmin", "cascade"], true);
		admin().grants.set(room.id, `user ${bob.id}`, ["computerAdmin", "cascade"], true);
		const move = (parent) =>
			lab.as(bob).nodes.save(servers.id, { name: "Servers", parent }, { Name: "Servers", Under: "Lab" });
		expect(() => move(room.name)).toThrow("You do not hold “Computers” here");
		move(attic.name);
		expect(admin().nodes.get(servers.id).parent).toBe("Lab / Attic");
	});

	test("shows a teacher only the way to their own node", () => {
		const { teacher, node } = department();
		const [root] = teacher().nodes.branches({ chosen: node.id, open: [] });
		expect([root.managed, root.children.map(({ name }) => name)]).toEqual([false, ["Physics 101"]]);
	});
});

test("Explain names the need that is not met", () => {
	const { admin, sql, ann, image } = department();
	sql("update images set min_memory_mb = 2048");
	const { by, directory } = admin();
	const missing = explain(by, directory, ann, by.rules.images.get(image.id)).find(
		({ outcome }) => outcome === "missing",
	);
	expect(missing.detail).toBe("For one, sandbox-01 has 1024 MB of memory, and the image needs 2048.");
});

test.for([
	["update users set disabled = 1 where login = 'ann'", "The account is enabled", "user"],
	["update images set reservable = 0", "The image can be reserved", "image"],
	["delete from attachments where group_id = 3", "The image is available at a node", "publish"],
	["delete from group_members", "The user may reserve at that node", "node"],
	["delete from mappings", "The image is mapped to computers", "resourceGroup"],
	["delete from attachments where group_id = 2", "The user reaches those computers", "node"],
	["update images set min_cores = 9", "They meet the image's needs", "image"],
	["update computers set state = 'failed'", "They are in service", "computer"],
	["update schedules set ranges = '[]'", "They are open now", "schedule"],
])("after “%s”, Explain finds just one step missing", ([change, claim, page]) => {
	const { admin, sql, ann, image } = department();
	sql(change);
	const { by, directory } = admin();
	const steps = explain(by, directory, directory.user(ann.login), by.rules.images.get(image.id));
	expect(steps.filter(({ outcome }) => outcome === "missing")).toMatchObject([{ claim, remedy: { page } }]);
});
