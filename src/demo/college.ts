import { affiliations, type Image, type User, type UserGroup } from "../db/schema/index.js";
import { found, OPERATOR } from "../lab/manage/authority.js";
import { addOpenMachine } from "../lab/manage/open-machine.js";
import { publish } from "../lab/manage/publish.js";
import type { Staff } from "../lab/manage/staff.js";
import type { Site } from "../site.js";
import type { Following } from "./history.js";

/** The accounts that someone who tries the demo signs in with. */
export const ROLES = ["admin", "teacher", "student"] as const;

export type Role = (typeof ROLES)[number];

/** The starter lab's group of sandbox seats. */
const SEATS = "Linux shell computers";
const MORE_SEATS = 14;
const STUDENTS = 60;
const GUESTS = 8;

/** Each course takes the students from number `from` up to `to`, and the sample student. */
const COURSES = [
	{ department: "Computing", name: "Programming 101", image: "Programming workbench", icon: "code", from: 0, to: 19 },
	{ department: "Computing", name: "Databases 201", image: "Database workbench", icon: "database", from: 12, to: 40 },
	{ department: "Science", name: "Statistics 110", image: "Statistics workbench", icon: "chart", from: 30, to: 60 },
] as const;

export interface Course extends Following {
	group: UserGroup;
}

export interface College {
	cast: Record<Role, User>;
	students: User[];
	courses: Course[];
	/** The images that everyone may reserve. */
	open: Following[];
}

const twoDigits = (number: number): string => String(number).padStart(2, "0");

/** Builds a sample college on the starter lab, by the same steps that staff would take. */
export function addCollege({ lab, db }: Site, hashes: Record<Role, string>): College {
	const staff = lab.as(OPERATOR);
	const person = (role: Role, lastName: string): User => {
		const adminLevel = role === "admin" ? "full" : "none";
		return staff.users.add({ login: `sample-${role}`, firstName: "Sample", lastName, adminLevel }, hashes[role]);
	};
	const numbered = (count: number, kind: string, affiliationId?: number): User[] =>
		Array.from({ length: count }, (_, index) => {
			const lastName = `${kind} ${twoDigits(index + 1)}`;
			const login = `sample-${lastName.toLowerCase().replace(" ", "-")}`;
			return staff.users.add({ login, firstName: "Sample", lastName, affiliationId });
		});

	const cast = {
		admin: person("admin", "Admin"),
		teacher: person("teacher", "Teacher"),
		student: person("student", "Student"),
	};
	const students = numbered(STUDENTS, "Student");
	const partner = db.insert(affiliations).values({ name: "Sample Partner School" }).returning().get();
	const guests = numbered(GUESTS, "Guest", partner.id);
	addSeats(staff);

	const courses = COURSES.map((course, index) => {
		const users = [cast.student, ...students.slice(course.from, course.to)];
		return { ...addCourse(staff, course, users, cast.teacher), users, weight: 28 - 6 * index };
	});
	const open = [
		{ image: imageNamed(staff, "Linux shell"), users: [...students, ...guests], weight: 26 },
		{ image: addStudio(staff), users: students, weight: 6 },
	];
	return { cast, students, courses, open };
}

function imageNamed({ by, directory }: Staff, name: string): Image {
	return found(by.rules.images.get(directory.idOf("image", name)));
}

function addSeats({ by, directory, computers, resourceGroups }: Staff): void {
	const starters = [...by.rules.computers.values()];
	const { hostId, scheduleId } = found(starters[0]);
	const names = Array.from({ length: MORE_SEATS }, (_, index) => `sandbox-${twoDigits(starters.length + index + 1)}`);
	const ids = computers.add(names.map((name) => ({ name, hostId, scheduleId })));
	resourceGroups.setMembers(directory.idOf("computer group", SEATS), ids, true);
}

function addCourse(
	staff: Staff,
	{ department, name, image: prettyname, icon }: (typeof COURSES)[number],
	members: User[],
	teacher: User,
): Pick<Course, "group" | "image"> {
	const { by, directory, images, nodes, userGroups } = staff;
	const group = userGroups.add(`Sample ${name}`);
	for (const { id } of members) userGroups.setMember(group.id, id, true);
	const description = `A sample environment for ${name}: a private shell with this server's tools.`;
	const image = images.add({ name: `sample-${icon}`, prettyname, icon, description, kind: "sandbox", homeMb: 50 });
	const node =
		[...by.rules.nodes.values()].find((one) => one.name === department) ??
		nodes.add(directory.idOf("node", "Lab"), department);
	const under = directory.labelOfNode(node.id);
	publish(staff, { image: prettyname, group: group.name, computers: SEATS, under, teacher: teacher.login });
	return { group, image };
}

function addStudio(staff: Staff): Image {
	const prettyname = "Sample studio Mac";
	const notes = "This is a sample, and no such machine exists. For a real one, these notes would say where it is.";
	for (const number of [1, 2, 3]) addOpenMachine(staff, { name: `sample-mac-${twoDigits(number)}`, notes, prettyname });
	return imageNamed(staff, prettyname);
}
